"""Distinct directed groups that meet every count."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from shyre.decoding import ExactCoverDecoder, JaccardDecoder, ScoredCandidates
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.prices import probabilities_of
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.hypergraphs.ends import BICLIQUE, LINE
from shyre.observations.directed.arrows import mates

Arrows = frozenset[int]
_SPLITS = 3


@dataclass
class ExactArrowDecoder(ExactCoverDecoder):
    """The exact-cover decoder for directed groups, which aims to meet every arrow's count.

    It takes the likeliest groups that fit the counts, and then greedy splits of the counts that are
    left. If an arrow's count is still not met, part of an adjacent group is split off and the arrow
    is added to that part.
    """

    def _cover(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        projection = scored.candidates.projection
        graph, split = projection.graph, projection.split
        if graph.weights is None or scored.repeats or split is None:
            return super()._cover(scored, rng)
        left, taken = graph.weights.copy(), dict[Arrows, None]()

        def take(sets: Sets) -> None:
            for arrows in graph.edges_of(projection.allowed(sets)):
                if frozenset(arrows) not in taken and left[list(arrows)].all():
                    taken[frozenset(arrows)] = None
                    left[list(arrows)] -= 1

        take(scored.certain)
        certain, likeliest = set(taken), JaccardDecoder.decode(self, scored, rng).hyperedges
        take(likeliest.take(np.argsort(-probabilities_of(likeliest, scored), kind="stable")))
        for _ in range(_SPLITS):
            take(split(Demands.of(scored).remainder(left)[0], rng))
        take(Sets.from_rows(graph.edges[left > 0]))
        _absorb(projection, taken, certain, left)
        inside = Sets.of(taken)
        sets = projection.allowed(
            Sets.from_sizes(graph.edges[inside.members].ravel(), 2 * inside.sizes)
        )
        sets = Sets.concatenate([scored.certain, sets]).unique()[0]
        return Hypergraph(sets, graph.labels, probabilities=probabilities_of(sets, scored))


def _absorb(
    projection: Projection, taken: dict[Arrows, None], fixed: set[Arrows], left: np.ndarray
) -> None:
    """Use up the counts that are ``left`` by adding their arrows to parts of ``taken`` groups.

    The least likely groups are split first, and the ``fixed`` ones never. ``taken`` and ``left``
    are changed in place.
    """
    tails, heads = projection.table(mates)[projection.graph.arrows.T].tolist()
    parts_of = _parts(projection.shape, tails, heads)
    at: dict[int, list[Arrows]] = defaultdict(list)

    def index(groups: Iterable[Arrows]) -> None:
        for group in groups:
            taken[group] = None
            for node in {end[arrow] for arrow in group for end in (tails, heads)}:
                at[node].append(group)

    index(list(taken))
    for arrow in np.flatnonzero(left).tolist():
        for group in reversed([*at[tails[arrow]], *at[heads[arrow]]]):
            if not left[arrow] or arrow in group or group not in taken or group in fixed:
                continue
            changes = ([part | {arrow}, group - part] for part in parts_of(group, arrow) if part)
            if new := next((each for each in changes if taken.keys().isdisjoint(each)), None):
                del taken[group]
                index(filter(None, new))
                left[arrow] -= 1


def _parts(
    shape: str, tails: list[int], heads: list[int]
) -> Callable[[Arrows, int], Iterator[Arrows]]:
    """Return a function that yields the parts of a group that an arrow can join.

    What remains of the group without such a part is still a group of this ``shape``.
    """

    def of_biclique(group: Arrows, arrow: int) -> Iterator[Arrows]:
        for end in (tails, heads)[: 1 + (shape == BICLIQUE)]:
            yield frozenset(each for each in group if end[each] == end[arrow])

    def of_line(group: Arrows, arrow: int) -> Iterator[Arrows]:
        for near, far in ((tails, heads), (heads, tails)):
            reaching, part, node = {far[each]: each for each in group}, [], near[arrow]
            while node in reaching:
                part.append(reaching[node])
                node = near[part[-1]]
            if far[arrow] not in (near[each] for each in part):
                yield frozenset(part)

    return of_line if shape == LINE else of_biclique
