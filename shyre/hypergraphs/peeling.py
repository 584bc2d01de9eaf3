"""Peeling: spend the edges' multiplicities on large, light cliques, one at a time."""

from heapq import heappop, heappush

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets
from shyre.kernels import find, kernel, long_kernel, mix, with_room

_EFFORT = 100_000_000
_EFFORT_PER_EDGE = 100


def peel(graph: Graph, cliques: Sets, alpha: float, rng: np.random.Generator) -> Sets:
    """Return distinct cliques that cover every edge, and none more often than its weight.

    Cliques wait in a queue, ranked by ``alpha · size − mean weight left`` as it was when they
    entered. The best is taken if each of its edges has weight left, and lowers them by one.

    Listing the maximal cliques of what is left at each step would take exponential time. Instead
    each edge follows the best clique that has entered with it. When that one leaves the queue and
    the edge has weight left, a new clique is grown from the edge, lightest common neighbour first,
    and cut back until it is one that was not taken before.

    Growing stops after an effort linear in the graph, which only very dense or heavy graphs
    reach. Edges that are in no clique by then become pairs.

    Args:
        cliques: the maximal cliques of ``graph``, or a sample of them that covers every edge.
    """
    assert graph.weights is not None
    left = graph.weights.astype(np.int64)
    effort = _EFFORT + _EFFORT_PER_EDGE * graph.n_edges
    queued = (cliques.members, cliques.sizes.astype(np.int32))
    settings = (float(alpha), effort, int(rng.integers(1 << 62)))
    members, sizes, taken = _peel(*graph.adjacency, graph.edges, left, *queued, *settings)
    missed = Sets.from_rows(graph.edges[left == graph.weights])
    return Sets.concatenate([Sets.from_sizes(members, sizes).take(taken), missed])


@long_kernel
def _peel(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    edges: np.ndarray,
    left: np.ndarray,
    members: np.ndarray,
    sizes: np.ndarray,
    alpha: float,
    effort: int,
    seed: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Run :func:`peel`, and return all queued cliques' members and sizes, and the rows taken.

    A set is identified by the XOR of its members' random keys, which also breaks ties. Each turn of
    the loop does one thing: queue a new clique, grow one from an orphaned edge (one whose best
    clique has left the queue), or pop the best.
    """
    follows, follows_rank = np.full(len(edges), -1), np.empty(len(edges))
    inside, orphans = np.empty(len(edges), np.int32), np.empty(len(edges), np.int32)
    pool, loads = np.empty(len(slots), np.int32), np.empty(len(slots), np.int64)
    scratch = (pool, loads)
    queue = [(0.0, 0, 0, 0) for _ in range(0)]
    seen = {-1}
    taken = np.empty(0, np.int32)
    count, used = len(sizes), len(members)
    entered = entered_used = n_taken = n_orphans = 0
    while True:
        if entered < count:
            size = sizes[entered]
            pairs = _edges_inside(slots, neighbours, edge_ids, members, entered_used, size, inside)
            total = key = 0
            for i in range(pairs):
                total += left[inside[i]]
            for i in range(entered_used, entered_used + size):
                key ^= mix(seed + members[i])
            rank = total / max(pairs, 1) - alpha * size
            for i in range(pairs):
                if follows[inside[i]] < 0 or rank < follows_rank[inside[i]]:
                    follows[inside[i]], follows_rank[inside[i]] = entered, rank
            heappush(queue, (rank, key, entered, entered_used))
            entered, entered_used = entered + 1, entered_used + size
        elif n_orphans:
            n_orphans -= 1
            edge = orphans[n_orphans]
            if follows[edge] >= 0 or effort <= 0:
                continue
            if used + len(slots) > len(members):
                members = with_room(members, used + len(slots))
            if count == len(sizes):
                sizes = with_room(sizes, count + 1)
            members[used], members[used + 1] = edges[edge, 0], edges[edge, 1]
            grown, steps = _grow(slots, neighbours, edge_ids, left, members, used, *scratch, seed)
            effort -= steps
            size = key = 0
            for i in range(grown):
                key ^= mix(seed + members[used + i])
                if key not in seen:
                    size = i + 1
            if size > 1:
                sizes[count] = size
                count, used = count + 1, used + size
        elif len(queue):
            _, key, clique, first = heappop(queue)
            size = sizes[clique]
            pairs = _edges_inside(slots, neighbours, edge_ids, members, first, size, inside)
            whole = key not in seen
            for i in range(pairs):
                whole = whole and left[inside[i]] > 0
            if whole:
                seen.add(key)
                if n_taken == len(taken):
                    taken = with_room(taken, n_taken + 1)
                taken[n_taken] = clique
                n_taken += 1
            for i in range(pairs):
                edge = inside[i]
                left[edge] -= whole
                if follows[edge] == clique and left[edge] > 0:
                    follows[edge] = -1
                    orphans[n_orphans] = edge
                    n_orphans += 1
        else:
            return members[:used], sizes[:count], taken[:n_taken]


@kernel
def _edges_inside(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    members: np.ndarray,
    first: int,
    size: int,
    inside: np.ndarray,
) -> int:
    """Write the edges of the clique ``members[first:first + size]``, and count them."""
    pairs = 0
    for i in range(first, first + size):
        start, stop = slots[members[i]], slots[members[i] + 1]
        for j in range(i + 1, first + size):
            inside[pairs] = edge_ids[find(neighbours, start, stop, np.int64(members[j]))]
            pairs += 1
    return pairs


@kernel
def _grow(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    left: np.ndarray,
    members: np.ndarray,
    first: int,
    pool: np.ndarray,
    loads: np.ndarray,
    seed: int,
) -> tuple[int, int]:
    """Grow the pair at ``members[first]`` to a clique in place. Return its size and step count."""
    u, v = members[first], members[first + 1]
    if slots[u + 1] - slots[u] > slots[v + 1] - slots[v]:
        u, v = v, u
    pooled, size, steps = 0, 2, slots[u + 1] - slots[u]
    for slot in range(slots[u], slots[u + 1]):
        if left[edge_ids[slot]] > 0:
            pool[pooled], loads[pooled] = neighbours[slot], left[edge_ids[slot]]
            pooled += 1
    while True:
        steps += pooled + 2 * size
        kept = best = 0
        for i in range(pooled):
            slot = find(neighbours, slots[v], slots[v + 1], np.int64(pool[i]))
            if slot >= 0 and left[edge_ids[slot]] > 0:
                pool[kept], loads[kept] = pool[i], loads[i] + left[edge_ids[slot]]
                lead = loads[best] - loads[kept]
                if lead > 0 or (lead == 0 and mix(seed + pool[kept]) > mix(seed + pool[best])):
                    best = kept
                kept += 1
        if kept == 0:
            return size, steps
        pooled, v = kept, pool[best]
        members[first + size] = v
        size += 1
