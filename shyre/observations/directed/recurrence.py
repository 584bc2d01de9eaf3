"""What the other periods of a directed graph say: candidates that recur, and their features."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import MINIMUM, Features, columns, flat, summarise
from shyre.hypergraphs import Projection, Sets
from shyre.observations.directed.arrows import counts_of, ends_of
from shyre.observations.directed.features import greedy_groups, occurrences, tally
from shyre.observations.periods.features import nearness
from shyre.observations.periods.recurrence import appearances
from shyre.observations.periods.side_by_side import NODE, PERIOD
from shyre.sampling import Candidates
from shyre.sampling.cover import intersections

_MOST_MEMBERS, _MOST_IN_A_THREAD, _ROUNDS = 100, 10, 3
_ARROWS_PER_ARROW, _FEWEST_ARROWS = 20, 500_000
_WIDTH = 8 + 4 * 5


def recurring(projection: Projection, groups: Sets, rng: np.random.Generator) -> Sets:
    """Propose groups in every period that has all their arrows. Without periods there are none.

    The proposals are ``groups``, their intersections, and replies to all of the small ones. They
    hold at most 20 arrows for each of the graph's, or 500,000 if that is more. Past that, the
    groups that would be proposed in the most periods are left out.
    """
    graph = projection.graph
    if PERIOD not in graph.node_data:
        return Sets.of([])
    index = projection.table(appearances)
    groups = groups.take((groups.sizes > 2) & (groups.sizes <= _MOST_MEMBERS))
    groups = groups.relabel(graph.node_data[NODE]).unique()[0]
    summed, parts = Projection(index.summed, groups), [groups, _replies(projection, groups)]
    for _ in range(_ROUNDS):
        parts.append(intersections(summed, groups.take(rng.permutation(len(groups)))))
    groups = Sets.concatenate(parts).unique()[0]
    groups = groups.take(groups.sizes > 2)
    periods = index.periods_of(groups)
    ranked = np.argsort(periods.sizes, kind="stable")
    arrows = np.cumsum((periods.sizes * index.summed.pair_counts(groups))[ranked])
    kept = ranked[arrows <= max(_ARROWS_PER_ARROW * graph.n_edges, _FEWEST_ARROWS)]
    return index.cliques(groups.take(kept), periods.take(kept))


def _replies(projection: Projection, groups: Sets) -> Sets:
    """Return the replies to all of each small star: the same people, with each as the sender."""
    ends, summed_ids = ends_of(projection.graph), projection.graph.node_data[NODE]
    by_role = np.full((2, len(ends.labels)), -1)
    by_role[ends.is_tail.astype(int), ends.nodes] = summed_ids
    node_of = np.zeros(summed_ids.max() + 1, np.int32)
    node_of[summed_ids] = ends.nodes
    groups = groups.take(groups.sizes <= _MOST_IN_A_THREAD)
    each = groups.take(groups.owners)
    sends = each.members == groups.members[each.owners]
    members = by_role[sends.astype(int), node_of[each.members]]
    possible = np.bincount(each.owners, members < 0, len(each)) == 0
    return Sets.from_sizes(members.clip(min=0), each.sizes).take(possible)


@dataclass
class RecurrenceFeatures(Features):
    """Features of how a directed candidate recurs in the other periods.

    They are the numbers of other periods in which it has all its arrows, is a largest group, and is
    in a greedy split; those three as shares of the other periods of its rarest arrow; one over the
    distance to the nearest period that has all its arrows; and the share of its tails' periods that
    have them. Summaries of :func:`arrow_recurrence` follow. A graph without periods has zeros.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, sets = candidates.projection, candidates.sets
        data = projection.graph.node_data
        if PERIOD not in data:
            return np.zeros((len(sets), _WIDTH), np.float32)
        groups, which = sets.relabel(data[NODE]).unique()
        periods = projection.table(appearances).periods_of(groups)
        largest, greedy, here = projection.table(_tallies)
        others = columns(
            periods.sizes[which] - 1,
            occurrences(largest, groups)[which] - candidates.maximal,
            occurrences(greedy, groups)[which] - occurrences(here, sets),
        )
        arrows = summarise(projection.table(arrow_recurrence), candidates.edges)
        own = which.astype(np.int64) << 32 | data[PERIOD][sets.members[sets.offsets[:-1]]]
        near = nearness(own, periods.owners.astype(np.int64) << 32 | periods.members)
        shares = others / arrows[:, MINIMUM, :1].clip(min=1)
        return np.column_stack(
            [others, shares, near, shares[:, 0] * arrows[:, MINIMUM, 1], flat(arrows)]
        )


def arrow_recurrence(projection: Projection) -> np.ndarray:
    """Return ``(arrows, 5)``, features of each arrow in the other periods.

    They are the number of other periods in which it appears, and their share of those in which its
    tail does; the shares of them in which it is its tail's only arrow, and its tail's heaviest; and
    its mean count in them.
    """
    graph, index = projection.graph, projection.table(appearances)
    tails, counts, nodes = graph.arrows[:, 0], counts_of(graph), graph.node_data[NODE]
    heaviest = summarise(columns(counts), graph.incident)[tails, -1, 0]

    def elsewhere(values: np.ndarray) -> np.ndarray:
        return np.bincount(index.pair_of, values)[index.pair_of] - values

    periods = elsewhere(np.ones(graph.n_edges))
    shares = (
        elsewhere(each * 1.0) / periods.clip(min=1)
        for each in (graph.degrees[tails] == 1, counts == heaviest, counts)
    )
    return columns(periods, periods / (np.bincount(nodes)[nodes[tails]] - 1).clip(min=1), *shares)


def _tallies(projection: Projection) -> tuple[np.ndarray, ...]:
    greedy, nodes = projection.table(greedy_groups), projection.graph.node_data[NODE]
    return tally(projection.cliques.relabel(nodes)), tally(greedy.relabel(nodes)), tally(greedy)
