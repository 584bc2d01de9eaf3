"""Cliques grown greedily from edges: edge covers, and samples of the maximal cliques."""

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets, join
from shyre.kernels import in_slices, kernel, long_kernel, mix, seek, with_room

_COVER, _PARTITION, _MAXIMAL = range(3)
_STEP = 2048


def edge_cover(
    graph: Graph, embeddedness: np.ndarray, rng: np.random.Generator, noise: float = 0.0
) -> Sets:
    """Return cliques that cover every edge, found greedily (Conte, Grossi and Marino 2016).

    A clique starts from an uncovered edge. It repeatedly adds the common neighbour with the most
    uncovered edges into the clique, until no neighbour has any.

    Args:
        embeddedness: a number for each edge. Edges with low values start cliques first. The number
            of maximal cliques on the edge works best.
        noise: the standard deviation of the logarithm of a random factor on ``embeddedness``.
    """
    order = _noisy_order(embeddedness, rng, noise)
    return _grow_in_turn(graph, order, np.ones(graph.n_edges, np.int64), _COVER, rng)


def weight_partition(
    graph: Graph, embeddedness: np.ndarray, rng: np.random.Generator, noise: float = 0.0
) -> Sets:
    """Split the edges' weights greedily into cliques, and return the distinct cliques.

    As :func:`edge_cover`, but a clique uses up one unit of each of its edges and may only use
    edges that have a unit left.
    """
    assert graph.weights is not None
    order = _noisy_order(graph.weights * np.sqrt(embeddedness), rng, noise)
    return _grow_in_turn(graph, order, graph.weights.copy(), _PARTITION, rng).unique()[0]


def grow_maximal(graph: Graph, edge_ids: np.ndarray, rng: np.random.Generator) -> Sets:
    """Grow a random maximal clique from each given edge, and return the distinct ones."""
    state = (np.empty(0, np.int64), _MAXIMAL, int(rng.integers(1 << 62)))
    arrays = (*graph.adjacency, graph.edges, edge_ids.astype(np.int64))
    return join(in_slices(_grow, len(edge_ids), *arrays, *state, step=_STEP)).unique()[0]


def essential_parts(graph: Graph, cover: Sets, *, inside: Sets | None = None) -> Sets:
    """Cut each clique of a cover down to the endpoints of the edges that only it covers.

    A clique with no such edge is left out.

    Args:
        inside: ``graph.edges_of(cover)``, if it is at hand.
    """
    inside = graph.edges_of(cover) if inside is None else inside
    alone = (inside.degrees(graph.n_edges) == 1)[inside.members]
    parts = cover.keep_members(_ends(cover.offsets, alone))
    return parts.take(parts.sizes > 0)


def _noisy_order(keys: np.ndarray, rng: np.random.Generator, noise: float) -> np.ndarray:
    return np.argsort(keys * np.exp((noise + 1e-6) * rng.standard_normal(len(keys))))


def _grow_in_turn(
    graph: Graph, order: np.ndarray, need: np.ndarray, mode: int, rng: np.random.Generator
) -> Sets:
    arrays = (*graph.adjacency, graph.edges, order, need, mode, int(rng.integers(1 << 62)))
    starts = range(0, max(len(order), 1), _STEP)
    return join([_grow(start, min(start + _STEP, len(order)), *arrays) for start in starts])


@kernel
def _ends(offsets: np.ndarray, marked: np.ndarray) -> np.ndarray:
    """Return a mask over the sets' members, true for those that are in a marked pair.

    ``marked`` has an entry for each pair of each set, in the order of ``Graph.edges_of``.
    """
    ends, pair = np.zeros(offsets[-1], np.bool_), 0
    for row in range(len(offsets) - 1):
        for i in range(offsets[row], offsets[row + 1]):
            for j in range(i + 1, offsets[row + 1]):
                ends[i] |= marked[pair]
                ends[j] |= marked[pair]
                pair += 1
    return ends


@long_kernel
def _grow(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    edges: np.ndarray,
    order: np.ndarray,
    need: np.ndarray,
    mode: int,
    seed: int,
) -> tuple[np.ndarray, np.ndarray]:
    pool, gains, inside = np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0, np.int32)
    members, sizes = np.empty(0, np.int32), np.empty(0, np.int32)
    used = count = 0
    turn = start
    while turn < stop:
        edge = order[turn]
        if mode != _MAXIMAL and need[edge] <= 0:
            turn += 1
            continue
        u, v = edges[edge, 0], edges[edge, 1]
        if slots[u + 1] - slots[u] > slots[v + 1] - slots[v]:
            u, v = v, u
        degree, pooled = slots[u + 1] - slots[u], 0
        if degree > len(pool):
            pool, gains = with_room(pool, degree), with_room(gains, degree)
        if used + degree + 1 > len(members):
            members = with_room(members, used + degree + 1)
        if count == len(sizes):
            sizes = with_room(sizes, count + 1)
        for slot in range(slots[u], slots[u + 1]):
            gain = mode == _MAXIMAL or need[edge_ids[slot]] > 0
            if gain or mode == _COVER:
                pool[pooled], gains[pooled] = neighbours[slot], gain
                pooled += 1
        first = used
        members[used] = u
        used += 1
        stream = mix(seed + turn) + count
        while v >= 0:
            place = used
            while place > first and members[place - 1] > v:
                members[place] = members[place - 1]
                place -= 1
            members[place] = v
            used += 1
            kept, best, best_key, slot, end = 0, -1, 0, slots[v], slots[v + 1]
            for i in range(pooled):
                slot = seek(neighbours, slot, end, np.int64(pool[i]))
                if slot == end or neighbours[slot] != pool[i]:
                    continue
                gain = mode == _MAXIMAL or need[edge_ids[slot]] > 0
                if gain or mode == _COVER:
                    pool[kept], gains[kept] = pool[i], gains[i] + gain
                    key = np.int64(gains[kept]) << 32 | mix(stream + pool[kept]) >> 31
                    if gains[kept] > 0 and key > best_key:
                        best, best_key = pool[kept], key
                    kept += 1
            pooled, v = kept, best
        sizes[count] = used - first
        count += 1
        if mode == _MAXIMAL:
            turn += 1
            continue
        spend, pairs = need[edge], 0
        if (used - first) ** 2 // 2 > len(inside):
            inside = with_room(inside, (used - first) ** 2 // 2)
        for i in range(first, used):
            slot, end = slots[members[i]], slots[members[i] + 1]
            for j in range(i + 1, used):
                slot = seek(neighbours, slot, end, np.int64(members[j]))
                inside[pairs], spend = edge_ids[slot], min(spend, need[edge_ids[slot]])
                pairs += 1
        # Heavy weights are spent in halves, so that a weight of millions takes few rounds.
        for i in range(pairs):
            need[inside[i]] -= max(spend >> 1, 1)
    return members[:used], sizes[:count]
