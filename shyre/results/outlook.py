"""A diagnosis of the input graph: which kind of data it resembles, and how hard it is."""

from typing import NamedTuple, Self

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Graph, Hypergraph

_FEW_EDGES = 30


class Outlook(NamedTuple):
    """Statistics that suggest which kind of data a graph is, and how well it can be reconstructed.

    They are sums over a result and its candidates, so those of a graph's pieces add up.

    Attributes:
        edges: the number of edges that lie in a triangle.
        nested_pairs: how many of them are expected to be hyperedges by themselves.
        shared_edges: how many of them lie in three or more maximal cliques.
        hits: the expected number of true ones among the found hyperedges of three or more nodes.
        union: the expected number of sets of three or more nodes that are true or were found.
        inner_edges: the edges in a triangle of which one end has no neighbour that the other lacks.
        plain: whether the graph has only edges, with no weights or times.
        no_projection: whether it has only edges, and also does not look like a projection of
            groups; see :func:`lacks_marks_of_groups`.
    """

    edges: int
    nested_pairs: float
    shared_edges: int
    hits: float
    union: float
    inner_edges: int = 0
    plain: int = False
    no_projection: int = False

    @classmethod
    def of(cls, scored: ScoredCandidates, found: Hypergraph, plain: bool = False) -> Self:
        projection, sets = scored.candidates.projection, scored.candidates.sets
        graph, large = projection.graph, projection.cliques.take(projection.cliques.sizes > 2)
        on_edge, sizes = graph.edges_of(large).degrees(graph.n_edges), found.hyperedges.sizes
        in_triangle, shared = on_edge > 0, int((on_edge > 2).sum())
        fewest = large.degrees(graph.n_nodes) + graph.incident.sum(~in_triangle)
        inner = on_edge == np.minimum(*fewest[graph.edges].T)  # all its cliques hold the other end
        unmarked = plain and lacks_marks_of_groups(graph, on_edge, inner)
        del large, on_edge
        pairs = graph.edges_of(sets.take(sets.sizes == 2)).members
        nested = scored.probabilities[sets.sizes == 2][in_triangle[pairs]].sum()
        hits = np.asarray(found.probabilities)[sizes > 2].sum()
        true = max(scored.probabilities[sets.sizes > 2].sum(), hits)
        union = true + scored.missed * bool(true) + (sizes > 2).sum() - hits
        sums = (int(in_triangle.sum()), float(nested), shared, float(hits), float(union))
        return cls(*sums, int(inner.sum()), plain, unmarked)

    @property
    def little_trace(self) -> bool:
        """Whether the model expects a Jaccard score under 0.45 on groups of three or more."""
        return self.edges >= _FEW_EDGES and self.hits < 0.45 * self.union

    @property
    def kind(self) -> str:
        """The kind of data, as a phrase that completes "the graph seems to be"."""
        if not self.edges:
            return "pairs alone, with no triangle, and so no projection of larger groups"
        if self.no_projection:
            return "no projection of groups, as with friendships, roads or a random graph"
        if self.nested_pairs > 0.2 * self.edges and self.inner_edges > 0.4 * self.edges:
            return "groups whose members also meet in pairs, as with scenes or small teams"
        if self.nested_pairs > 0.2 * self.edges and self.plain:
            if self.shared_edges > 0.9 * self.edges:
                return (
                    "too dense to tell: a log of contacts or messages, or groups that overlap much"
                )
            return (
                "mostly pairs: a log of contacts or messages, or no projection, as with friendships"
            )
        if self.nested_pairs > 0.2 * self.edges:
            return "a log of contacts or messages, whose groups are mostly pairs"
        if self.little_trace or self.shared_edges > 0.4 * self.edges:
            return "groups that overlap much, as with tags, casts or baskets"
        return "groups that overlap little, as with the authors of papers"


def lacks_marks_of_groups(graph: Graph, cliques: np.ndarray, inner: np.ndarray) -> bool:
    """Return True if a graph seems to be made of single edges, and not projected from groups.

    A projection shows three signs. First, a node in only one group has no neighbour that the other
    members lack. Second, degrees vary more than by chance, as a group gives several edges at once.
    Third, triangles are commoner than in a random graph with the same degrees. The result is True
    if the graph lacks the first sign, and one of the others.

    Args:
        cliques: for each edge, the number of maximal cliques of three or more nodes that hold it.
        inner: for each edge, whether one end has no neighbour that the other lacks.
    """
    degrees, busy = graph.degrees[graph.degrees > 0], graph.degrees[graph.edges].min(axis=1) > 2
    tiled = np.count_nonzero(cliques == 1) > 0.9 * graph.n_edges  # by cliques that share no edge
    if graph.n_edges < _FEW_EDGES or tiled or 5 * (inner & busy).sum() >= max(busy.sum(), 1):
        return False
    mean, count = degrees.mean(), len(degrees)
    if degrees.var() < mean * (1 - mean / (count - 1)) * (1.2 + 2 * np.sqrt(2 / count)):
        return True
    by_chance = (degrees @ (degrees - 1.0) / degrees.sum()) ** 3 / 6
    return bool(np.mean(cliques == 0) > 0.1 and graph.common_neighbours.sum() / 3 < 1.3 * by_chance)
