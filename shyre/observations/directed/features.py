"""What the arrows of one graph say about a star or a biclique."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import MAXIMUM, MEAN, Features, columns, flat, summarise
from shyre.hypergraphs import Graph, Projection, Sets
from shyre.hypergraphs.containment import Containment
from shyre.hypergraphs.directed import joined
from shyre.hypergraphs.ends import STAR
from shyre.observations.directed.arrows import counts_of, ends_of, mates
from shyre.observations.directed.bicliques import joinable
from shyre.observations.periods.side_by_side import PERIOD
from shyre.sampling import Candidates


@dataclass
class ArrowFeatures(Features):
    """The sizes of both sides, and summaries of :func:`arrow_table` over the candidate's arrows.

    For each side it adds summaries of :func:`end_table`, the share of its members' arrows that the
    candidate explains, how many and how rare the nodes are that could join it, how often its nodes
    are a side of some other group, and whether they send to each other.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, sets = candidates.projection, candidates.sets
        graph, nodes = projection.graph, ends_of(projection.graph).nodes
        tails, heads = sides = ends_of(graph).sides(sets)
        as_sides, as_groups = projection.table(_tallies)
        again = occurrences(as_groups, sets.relabel(nodes))
        parts = [
            columns(tails.sizes, heads.sizes, tails.sizes == 1, heads.sizes == 1, again),
            flat(summarise(projection.table(arrow_table), candidates.edges)),
        ]
        index, rarities = projection.table(_beside)
        for own, other in (sides, sides[::-1]):
            summary = summarise(projection.table(end_table), own)
            explained = flat(summary[:, (MEAN, MAXIMUM), :2]) * other.sizes[:, None]
            common, which = joinable(graph, other, index)
            beside = (common.sum(rarity)[which] - own.sum(rarity) for rarity in rarities)
            again = occurrences(as_sides, own.relabel(nodes))
            parts += [
                flat(summary),
                explained,
                columns(*beside, again, _acquainted(projection, own)),
            ]
        return np.concatenate(parts, axis=1, dtype=np.float32).clip(min=0)


@dataclass
class ArrowTexture(Features):
    """Measures of the whole graph, from which a model of many domains tells what kind it is.

    Every candidate of a graph gets the same values.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        return np.tile(candidates.projection.table(_texture), (len(candidates), 1))


def end_table(projection: Projection) -> np.ndarray:
    """Return ``(ends, 7)``, features of each end.

    They are the reciprocals of its degree and of its total count; that degree and that count; the
    count of its heaviest arrow; its node's degree in the other role; and the number of the largest
    groups (``projection.cliques``) that hold it.
    """
    graph, own = projection.graph, projection.table(mates)
    degrees, counts = graph.degrees, counts_of(graph)
    total, opposite = graph.incident.sum(counts), np.bincount(own, degrees)[own] - degrees
    heaviest = summarise(columns(counts), graph.incident)[:, MAXIMUM, 0]
    rarities = (1 / each.clip(min=1) for each in (degrees, total))
    return columns(*rarities, degrees, total, heaviest, opposite, projection.cliques_of_node.sizes)


def arrow_table(projection: Projection) -> np.ndarray:
    """Return ``(arrows, 8)``, features of each arrow.

    They are its count, whether that is 1, the count of the reverse arrow, and one over the number
    of largest groups that hold it. Then for its tail and for its head: the ratio of the count to
    that of the end's heaviest arrow, and how many of the end's arrows have the same count.
    """
    graph, table = projection.graph, projection.table(end_table)
    counts, (tails, heads) = counts_of(graph), projection.table(mates)[graph.arrows.T]
    keys = tails << 32 | heads
    order = np.argsort(keys)
    back = order[np.searchsorted(keys[order], heads << 32 | tails).clip(max=len(keys) - 1)]
    values = [counts, counts == 1, counts[back] * (keys[back] == heads << 32 | tails)]
    values.append(1 / projection.cliques_on_edge.clip(min=1))
    for ends in graph.arrows.T.astype(np.int64):
        _, which, alike = np.unique(ends << 32 | counts, return_inverse=True, return_counts=True)
        values += [counts / table[ends, 4], alike[which]]
    return columns(*values)


def greedy_groups(projection: Projection) -> Sets:
    """Return the distinct groups of one greedy split of the arrows, with a fixed seed."""
    assert projection.split is not None
    return projection.split(projection.graph, np.random.default_rng(0)).unique()[0]


def tally(sets: Sets) -> np.ndarray:
    """Return the sorted hashes of the sets, in which :func:`occurrences` counts."""
    return np.sort(sets.hashes())


def occurrences(tallied: np.ndarray, sets: Sets) -> np.ndarray:
    """Return how often each set occurs among those whose :func:`tally` is ``tallied``."""
    hashes = sets.hashes()
    return np.searchsorted(tallied, hashes, "right") - np.searchsorted(tallied, hashes)


def _beside(projection: Projection) -> tuple[Containment, list[np.ndarray]]:
    """Return the index for ``joinable``, and each end's ``1 / degree`` to the powers 0, 1 and 2."""
    graph = projection.graph
    rarity = 1 / graph.degrees.clip(min=1)
    return Containment(graph.neighbours, graph.neighbours), [rarity**k for k in (0, 1, 2)]


def _tallies(projection: Projection) -> tuple[np.ndarray, np.ndarray]:
    """Return tallies of the greedy groups' sides and of the groups, ignoring roles and periods."""
    ends, groups = ends_of(projection.graph), projection.table(greedy_groups)
    sides = Sets.concatenate(ends.sides(groups))
    return tally(sides.relabel(ends.nodes)), tally(groups.relabel(ends.nodes))


def _acquainted(projection: Projection, side: Sets) -> np.ndarray:
    """Return, for each side, the share of its pairs that have an arrow in any period.

    A member is paired only with the next one, so that large groups cost little.
    """
    one, other = ends_of(projection.graph).nodes[side.consecutive_pairs().T]
    pairs = np.column_stack([np.minimum(one, other), np.maximum(one, other)])
    owners = np.repeat(np.arange(len(side)), side.sizes - 1)
    met = projection.table(_undirected).edge_ids(pairs) >= 0
    return np.bincount(owners, met, len(side)) / (side.sizes - 1).clip(min=1)


def _undirected(projection: Projection) -> Graph:
    return joined(projection.graph)


def _texture(projection: Projection) -> np.ndarray:
    graph, groups = projection.graph, projection.table(greedy_groups)
    ends, periods = ends_of(graph), graph.node_data.get(PERIOD)
    flags = [projection.shape == STAR, graph.weights is not None, periods is not None]
    senders = (
        0 if periods is None else ends.is_tail.sum() / len(np.unique(periods)) / len(ends.labels)
    )
    sides = [np.log(side.sizes).mean() for side in ends.sides(groups)]
    arrows = projection.table(arrow_table)
    means = [*arrows[:, (1, 3)].mean(axis=0), (arrows[:, 2] > 0).mean(), (groups.sizes == 2).mean()]
    degrees = [np.log(graph.degrees[each]).mean() for each in graph.arrows.T]
    return np.array([*flags, senders, *sides, *means, *degrees], np.float32)
