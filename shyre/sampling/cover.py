"""The default sampler: the paper's candidates, and more from greedy clique covers of the edges."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.hypergraphs import Graph, Projection, Sets, edge_cover
from shyre.hypergraphs.covers import essential_parts, weight_partition
from shyre.hypergraphs.peeling import peel
from shyre.kernels import in_threads
from shyre.sampling.base import Candidates
from shyre.sampling.greedy import GreedySampler

_NOISE = 0.4
_LARGE = 10_000
_ALPHAS = (0.2, 1.0, 5.0)


@dataclass
class CoverSampler(GreedySampler):
    """Adds to the greedy sampler's candidates:

    - every node and edge, but for the edges within groups of hundreds;
    - the cliques of ``covers`` randomised greedy edge covers;
    - each of those cut down to the nodes of the edges that it alone covers;
    - the intersections of cover cliques;
    - with multiplicities, the cliques of greedy splits of the weights, and of peeling.
    """

    covers: int = 8

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "covers")
        self.require(self.covers < 2**16, "covers", "under 65,536")

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        lone, rest = lone_cliques(projection)
        order = rest.cliques_on_edge

        def cover(stream: np.random.Generator) -> tuple[Sets, Sets, Sets]:
            cliques = edge_cover(rest.graph, order, stream, _NOISE)
            inside = rest.graph.edges_of(cliques)
            parts = essential_parts(rest.graph, cliques, inside=inside)
            shared = intersections(rest, cliques, inside=inside)
            return Sets.concatenate([lone, cliques]), Sets.concatenate([lone, parts]), shared

        sources = [
            *super().propose(projection, rng),
            projection.graph.nodes_and_edges(in_giants=False),
        ]
        sources += map(
            Sets.concatenate, zip(*in_threads(cover, rng.spawn(self.covers)), strict=True)
        )
        return sources + self._splits(projection, rng)

    def recounted(self, candidates: Candidates, rng: np.random.Generator) -> Candidates:
        splits, origins = self._splits(candidates.projection, rng), candidates.origins.copy()
        for column, cliques in enumerate(splits, -len(splits)):
            rows = cliques.positions_in(candidates.sets)
            origins[:, column] = np.bincount(rows[rows >= 0], minlength=len(origins))
        return replace(candidates, origins=origins)

    def _splits(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        """Return the proposals of the sources that split the edges' counts into cliques.

        The first source is the greedy partitions, and the others are peeling at each ``alpha``. The
        list is empty if the graph has no counts.
        """
        graph, embeddedness = projection.graph, projection.cliques_on_edge
        if graph.multiplicities is None:
            return []

        def partition(stream: np.random.Generator) -> Sets:
            return weight_partition(graph, embeddedness, stream, _NOISE)

        def peeling(setting: tuple[float, np.random.Generator]) -> Sets:
            return peel(graph, projection.cliques, *setting)

        parts = Sets.concatenate(in_threads(partition, rng.spawn(self.covers)))
        return [parts, *in_threads(peeling, zip(_ALPHAS, rng.spawn(len(_ALPHAS)), strict=True))]


def lone_cliques(projection: Projection) -> tuple[Sets, Projection]:
    """Split off the maximal cliques that share no edge with another maximal clique.

    Every greedy cover has exactly those for their edges, so a large graph is spared finding them
    each time. Nothing is split off a small graph, or one whose cliques are only a sample.

    Returns:
        Those cliques, and the projection of the graph without their edges.
    """
    graph, cliques = projection.graph, projection.cliques
    if projection.sampled or graph.n_edges < _LARGE:
        return Sets.of([]), projection
    on_edge = projection.cliques_of_edge
    lone = (cliques.sizes > 1) & (on_edge.take(on_edge.sizes > 1).degrees(len(cliques)) == 0)
    rest = Graph(graph.edges[~lone[on_edge.members[on_edge.offsets[:-1]]]], graph.labels)
    return cliques.take(lone), Projection(rest, cliques.take(~lone))


def intersections(projection: Projection, cliques: Sets, *, inside: Sets | None = None) -> Sets:
    """Return the distinct intersections of cliques that share an edge.

    Of the cliques on an edge, only each one and the next are intersected.

    Args:
        inside: ``graph.edges_of(cliques)``, if it is at hand.
    """
    inside = projection.graph.edges_of(cliques) if inside is None else inside
    on_edge = inside.transpose(projection.graph.n_edges)
    pairs = on_edge.take(on_edge.sizes > 1).consecutive_pairs()
    first, second = Sets.from_rows(pairs).unique()[0].members.reshape(-1, 2).T
    return cliques.take(first).intersect(cliques.take(second)).unique()[0]
