"""Bicliques grown greedily from arrows, and the sets near them."""

import numpy as np
from numpy.random import Generator

from shyre.hypergraphs import Graph, Sets
from shyre.hypergraphs.containment import Containment, supersets
from shyre.hypergraphs.sets import join
from shyre.kernels import find, kernel, long_kernel, mix, seek, with_room
from shyre.observations.directed.arrows import counts_of, ends_of

_STEP = 2048
_PROBES = 1000  # the most neighbours of a hub that may join one group
_MOST_VARIED, _MOST_ADDED, _MOST_PARTED, _MOST_HOLDERS = 12, 8, 200, 20


def greedy_bicliques(
    graph: Graph, rng: Generator, *, cover: bool = False, noise: float = 0.3
) -> Sets:
    """Return bicliques that use up the arrows' counts, or with ``cover`` just cover every arrow.

    Each grows from an arrow that is left, and arrows between nodes of low degree come first.
    ``noise`` is the deviation of a log-normal factor on the product of the two degrees.
    """
    strict = graph.weights is not None and not cover
    need = counts_of(graph).copy() if strict else np.ones(graph.n_edges, np.int64)
    rarity = np.add(*np.log(graph.degrees.clip(min=1))[graph.edges.T])
    order = np.argsort(rarity + noise * rng.standard_normal(graph.n_edges))
    arrays = (*graph.adjacency, graph.arrows, need, strict, int(rng.integers(1 << 62)))
    return join([_grow(order[at : at + _STEP], *arrays) for at in range(0, len(order) + 1, _STEP)])


def joinable(
    graph: Graph, sides: Sets, index: Containment | None = None
) -> tuple[Sets, np.ndarray]:
    """Find the ends that are adjacent to every member of a side, and so could be opposite it.

    Args:
        sides: sets of tails, or sets of heads.
        index: a ``Containment`` of the graph's neighbourhoods, to save building it again.

    Returns:
        The common neighbours of each distinct side, and for each of ``sides`` its row in those.
    """
    distinct, which = sides.unique()
    return (index or Containment(graph.neighbours, graph.neighbours)).supersets(distinct), which


def closures(graph: Graph, groups: Sets) -> Sets:
    """Extend each group to two maximal bicliques, and return the distinct ones.

    One takes in every possible head and then every possible tail, and the other the reverse.
    """
    parts = []
    for side in ends_of(graph).sides(groups):
        others = joinable(graph, side)[0].unique()[0]
        parts.append(_united(others, joinable(graph, others)[0]))
    return Sets.concatenate(parts).unique()[0]


def essential_parts(graph: Graph, cover: Sets) -> Sets:
    """Cut each group of a cover down to the ends of the arrows that no other group holds.

    A group that has no such arrow is left out.
    """
    inside = graph.edges_of(cover)
    alone = inside.keep_members((inside.degrees(graph.n_edges) == 1)[inside.members])
    return Sets.from_sizes(graph.edges[alone.members].ravel(), 2 * alone.sizes[alone.sizes > 0])


def less_one(graph: Graph, groups: Sets) -> Sets:
    """Return every group that results from removing one member of a group of up to 12.

    Those that are left without a tail or without a head are dropped.
    """
    groups = groups.take(groups.sizes <= _MOST_VARIED)
    each = groups.take(groups.owners)
    parts = each.keep_members(each.members != groups.members[each.owners])
    return parts.take(ends_of(graph).arrow_counts(parts) > 0)


def plus_one(graph: Graph, groups: Sets) -> Sets:
    """Return every biclique that results from adding one end to a group of up to 12 members.

    A side that more than 8 ends could join is left as it is.
    """
    groups, parts = groups.take(groups.sizes <= _MOST_VARIED), []
    sides = ends_of(graph).sides(groups)
    for own, other in (sides, sides[::-1]):
        common, which = joinable(graph, other)
        rows = np.flatnonzero(common.sizes[which] - own.sizes <= _MOST_ADDED)
        new = common.take(which[rows])
        new = new.keep_members(~new.shared_with(own.take(rows)))
        parts.append(_united(groups.take(rows[new.owners]), Sets.from_rows(new.members[:, None])))
    return Sets.concatenate(parts)


def with_smaller_sides(graph: Graph, groups: Sets, rng: Generator) -> Sets:
    """Return the groups that result from splitting one side of a group in two.

    One part is a smaller side that is seen elsewhere, and the other is the rest. Groups that share
    a side merge in any cover, and this separates them again. The smaller sides are those of all
    groups and their intersections, except for the ones that lie in over 20 sides.
    """
    tails, heads = ends_of(graph).sides(groups.take(groups.sizes <= _MOST_PARTED))
    own, other = Sets.concatenate([tails, heads]), Sets.concatenate([heads, tails])
    sides, which = own.unique()
    on_node = sides.take(order := rng.permutation(len(sides))).transpose(graph.n_nodes)
    pairs = order[Sets.from_rows(on_node.consecutive_pairs()).unique()[0].members.reshape(-1, 2)]
    parts = Sets.concatenate([sides, sides.take(pairs[:, 0]).intersect(sides.take(pairs[:, 1]))])
    holders = supersets(parts := parts.unique()[0], sides, sides.transpose(graph.n_nodes))
    parts, holders = (each.take(holders.sizes <= _MOST_HOLDERS) for each in (parts, holders))
    rows = Sets.from_rows(which[:, None]).transpose(len(sides)).take(holders.members)
    part, whole = parts.take(holders.owners[rows.owners]), own.take(rows.members)
    cut = Sets.concatenate([part, whole.keep_members(~whole.shared_with(part))])
    kept = np.tile(part.sizes < whole.sizes, 2)
    return _united(cut.take(kept), other.take(np.tile(rows.members, 2)[kept]))


def _united(one: Sets, other: Sets) -> Sets:
    members = np.insert(one.members, one.offsets[other.owners], other.members)
    return Sets.from_sizes(members, one.sizes + other.sizes)


@long_kernel
def _grow(
    order: np.ndarray,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    arrows: np.ndarray,
    need: np.ndarray,
    strict: bool,
    seed: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Grow bicliques from the arrows in ``order``, and return their flat members and their sizes.

    ``need`` is the count that is left on each arrow, and is lowered in place. Each side has a pool
    of the nodes that could join it, with the number of needed arrows that each would add. The next
    member is from the side with fewer such nodes, as those have fewer other explanations.
    """
    pools, gains = np.empty((2, _PROBES), np.int32), np.empty((2, _PROBES), np.int32)
    sides, pooled, taken = (
        np.empty((2, _PROBES + 1), np.int32),
        np.zeros(2, np.int64),
        np.ones(2, np.int64),
    )
    members, sizes, used, count = np.empty(0, np.int32), np.empty(0, np.int32), 0, 0
    for edge in order:
        while need[edge] > 0:
            stream = mix(seed + edge) + need[edge]
            for side in range(2):
                first, end = slots[arrows[edge, 1 - side]], slots[arrows[edge, 1 - side] + 1]
                first += mix(stream) % max(end - first - _PROBES + 1, 1)
                sides[side, 0], taken[side], pooled[side] = arrows[edge, side], 1, 0
                for slot in range(first, min(first + _PROBES, end)):
                    gain = need[edge_ids[slot]] > 0
                    if edge_ids[slot] != edge and (gain or not strict):
                        pools[side, pooled[side]], gains[side, pooled[side]] = (
                            neighbours[slot],
                            gain,
                        )
                        pooled[side] += 1
            while True:
                side, place = _choice(pools, gains, pooled, stream)
                if side < 0:
                    break
                node, other, kept = pools[side, place], 1 - side, 0
                sides[side, taken[side]], gains[side, place] = node, -_PROBES - 1
                taken[side] += 1
                slot, end = slots[node], slots[node + 1]
                for i in range(pooled[other]):
                    slot = seek(neighbours, slot, end, np.int64(pools[other, i]))
                    if slot < end and neighbours[slot] == pools[other, i]:
                        gain = need[edge_ids[slot]] > 0
                        if gain or not strict:
                            pools[other, kept] = pools[other, i]
                            gains[other, kept] = gains[other, i] + gain
                            kept += 1
                pooled[other] = kept
            # Heavy counts are spent in halves, so that a count of millions takes few rounds.
            least = need[edge]
            if least > 3:
                least = _spend(slots, neighbours, edge_ids, sides, taken, need, 0)
            _spend(slots, neighbours, edge_ids, sides, taken, need, max(least >> 1, 1))
            if used + taken[0] + taken[1] > len(members):
                members = with_room(members, used + taken[0] + taken[1])
            if count == len(sizes):
                sizes = with_room(sizes, count + 1)
            for side in range(2):
                for i in range(taken[side]):
                    members[used] = sides[side, i]
                    used += 1
            sizes[count] = taken[0] + taken[1]
            count += 1
    return members[:used], sizes[:count]


@kernel
def _choice(
    pools: np.ndarray, gains: np.ndarray, pooled: np.ndarray, stream: int
) -> tuple[int, int]:
    """Return the next member's side and its place in that side's pool. The side is -1 if none."""
    best_side, best_place, best = -1, 0, 0.0
    for side in range(2):
        useful = 0
        for i in range(pooled[side]):
            useful += gains[side, i] > 0
        for i in range(pooled[side]):
            if 2 * gains[side, i] > best * useful:
                key = gains[side, i] * (1 + mix(stream + pools[side, i]) / 2.0**63) / useful
                if key > best:
                    best_side, best_place, best = side, i, key
    return best_side, best_place


@kernel
def _spend(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    sides: np.ndarray,
    taken: np.ndarray,
    need: np.ndarray,
    amount: int,
) -> int:
    """Take ``amount`` off each arrow of a biclique, and return the least that is then left."""
    least = 1 << 62
    for tail in sides[0, : taken[0]]:
        for head in sides[1, : taken[1]]:
            edge = edge_ids[find(neighbours, slots[tail], slots[tail + 1], np.int64(head))]
            need[edge] -= amount
            least = min(least, need[edge])
    return least
