"""Dense sets that together explain a graph of scored pairs, grown without listing cliques."""

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets, join
from shyre.kernels import find, kernel, long_kernel, mix, with_room

_STEP = 1024
_MEMBER_COST = 0.01
_SHARED = 0.25


def dense_cover(
    graph: Graph, scores: np.ndarray, absent: float, order: np.ndarray, rng: np.random.Generator
) -> tuple[Sets, Sets]:
    """Find, by local search, a few node sets whose covered pairs have a high total score.

    A set starts from an uncovered edge. It drops a member or takes a node for as long as that
    raises the sum. Then each set is grown anew with the others in place, twice. First a pair that
    another set covers keeps a quarter of a positive score, so that the pieces of a group merge.
    Then it has none, so that a set keeps only the members that it is needed for.

    Args:
        scores: of each edge; positive where covering it is right.
        absent: the negative score of a pair that is no edge.
        order: the edges to start from, in turn.

    Returns:
        The sets of two or more nodes after the first and after the second of those passes.
    """
    covers, scores = np.zeros(graph.n_edges, np.int32), scores.astype(np.float64)

    def sweep(sets: Sets, placed: bool, shared: float) -> Sets:
        state = (sets.members, sets.offsets, scores, covers, float(absent), placed, shared)
        arrays = (*graph.adjacency, *state, int(rng.integers(1 << 62)))
        starts = range(0, max(len(sets), 1), _STEP)
        return join([_regrow(start, min(start + _STEP, len(sets)), *arrays) for start in starts])

    def by_size(sets: Sets, sign: int) -> Sets:
        return sets.take(np.argsort(sign * sets.sizes, kind="stable"))

    seeds = Sets.from_rows(graph.edges[order[scores[order] > 0]])
    wide = sweep(by_size(sweep(seeds, False, 0.0), -1), True, _SHARED)
    wide = Sets.concatenate([wide, sweep(seeds, False, _SHARED)])
    return wide, sweep(by_size(wide, 1), True, 0.0)


@kernel
def _cover(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    members: np.ndarray,
    scores: np.ndarray,
    covers: np.ndarray,
    change: int,
) -> float:
    """Add ``change`` to the number of sets that cover each edge within ``members``.

    Return the total score of those edges that no set covered before.
    """
    gained = 0.0
    for i in range(len(members)):
        u = members[i]
        for j in range(i):
            slot = find(neighbours, slots[u], slots[u + 1], np.int64(members[j]))
            if slot >= 0:
                gained += scores[edge_ids[slot]] * (covers[edge_ids[slot]] == 0)
                covers[edge_ids[slot]] += change
    return gained


@long_kernel
def _regrow(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    members: np.ndarray,
    offsets: np.ndarray,
    scores: np.ndarray,
    covers: np.ndarray,
    absent: float,
    placed: bool,
    shared: float,
    seed: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Improve the sets ``start:stop`` by local search, and return their flat members and sizes.

    A set chooses from a pool: its members, and the neighbours of the member of lowest degree.
    ``gains[k]`` is what the pairs between ``pool[k]`` and the other members add to the total score.
    """
    room = 0
    for row in range(start, stop):
        lowest = len(neighbours)
        for i in range(offsets[row], offsets[row + 1]):
            lowest = min(lowest, slots[members[i] + 1] - slots[members[i]])
        room = max(room, lowest + offsets[row + 1] - offsets[row])
    pool, gains, inside = np.empty(room, np.int32), np.empty(room), np.empty(room, np.bool_)
    found, sizes = np.empty(0, np.int32), np.empty(stop - start, np.int32)
    used = count = 0
    for row in range(start, stop):
        first, last = offsets[row], offsets[row + 1]
        old = members[first:last]
        gained = _cover(slots, neighbours, edge_ids, old, scores, covers, -1 if placed else 0)
        if not placed and gained <= 0:
            continue
        anchor = old[0]
        for k in range(len(old)):
            pool[k] = old[k]
            if slots[old[k] + 1] - slots[old[k]] < slots[anchor + 1] - slots[anchor]:
                anchor = old[k]
        pooled = len(old)
        for slot in range(slots[anchor], slots[anchor + 1]):
            if find(members, first, last, np.int64(neighbours[slot])) < 0:
                pool[pooled] = neighbours[slot]
                pooled += 1
        for k in range(pooled):  # the slight random start breaks ties
            gains[k], inside[k] = mix(seed + row + pool[k]) % 1024 * 1e-6 - _MEMBER_COST, False
        for move in range(len(old) + 4 * pooled):
            moved = move
            if move >= len(old):
                worst, best = -1, -1
                for k in range(pooled):
                    if inside[k] and gains[k] < (0 if worst < 0 else gains[worst]):
                        worst = k
                    elif not inside[k] and gains[k] > (0 if best < 0 else gains[best]):
                        best = k
                moved = worst if worst >= 0 else best
                if moved < 0:
                    break
            inside[moved] = not inside[moved]
            u = pool[moved]
            for k in range(pooled):
                if k != moved:
                    slot = find(neighbours, slots[u], slots[u + 1], np.int64(pool[k]))
                    score = scores[edge_ids[slot]] if slot >= 0 else absent
                    if score > 0 and covers[edge_ids[slot]]:
                        score *= shared
                    gains[k] += score if inside[moved] else -score
        if used + pooled > len(found):
            found = with_room(found, used + pooled)
        size = 0
        for k in range(pooled):
            if inside[k]:
                found[used + size] = pool[k]
                size += 1
        new = found[used : used + size]
        if _cover(slots, neighbours, edge_ids, new, scores, covers, 0) > 0:
            _cover(slots, neighbours, edge_ids, new, scores, covers, 1)
            sizes[count] = size
            used += size
            count += 1
    return found[:used], sizes[:count]
