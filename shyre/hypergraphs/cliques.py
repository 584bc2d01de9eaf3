"""Maximal cliques: all of them, or a sample where there are too many."""

import numpy as np

from shyre.errors import LimitError
from shyre.hypergraphs.covers import grow_maximal
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets, join
from shyre.kernels import in_slices, long_kernel, popcount, with_room

CLIQUE_LIMIT = 200_000
"""How many maximal cliques are listed beyond one for each node and edge."""

_CLIQUES_PER_NODE = 64
_PAIRS, _PAIRS_PER_EDGE = 20_000_000, 200


def maximal_cliques(graph: Graph, limit: int = CLIQUE_LIMIT) -> Sets:
    """Return all maximal cliques of the graph, isolated nodes included.

    Raises:
        LimitError: if they outnumber the nodes and edges by more than ``limit``.
    """
    allowed = limit + graph.n_nodes + graph.n_edges
    found, crowded = _list_cliques(graph, allowed, allowed)
    if crowded.any() or len(found) > allowed:
        raise LimitError(
            f"the graph has more than {allowed:,} maximal cliques (one for each node and edge, "
            f"plus the limit of {limit:,}) and this method needs them all; raise --clique-limit "
            "(clique_limit= in train.py), or use the default model, which samples them"
        )
    return found


def sampled_cliques(graph: Graph, rng: np.random.Generator) -> Sets:
    """Return a sample of the maximal cliques that covers every node and edge.

    Their number is linear in the size of the graph. Each clique is assigned to its member of lowest
    degree. A node that is assigned at most 64 keeps them all, so sparse regions are exact.
    Elsewhere one clique is grown at random from each edge. If those would contain too many pairs in
    all, they are grown from a random subset of the edges, and then from the edges still uncovered.
    """
    listed, crowded = _list_cliques(graph, _CLIQUES_PER_NODE, np.iinfo(np.int64).max)
    covered = graph.edges_of(listed).degrees(graph.n_edges) > 0
    seeds = np.flatnonzero(~covered | crowded[graph.edges].all(axis=1))
    trial = grow_maximal(graph, seeds[:: len(seeds) // 200 + 1], np.random.default_rng(0)).sizes
    room = (_PAIRS + _PAIRS_PER_EDGE * graph.n_edges) / (trial**2 / 2).mean() if len(trial) else 0
    if len(seeds) <= room or not len(seeds):
        return Sets.concatenate([listed, grow_maximal(graph, seeds, rng)]).unique()[0]
    parts, batch = [listed], int(room) + 1
    while len(seeds):
        parts.append(grow_maximal(graph, rng.permutation(seeds)[:batch], rng))
        covered |= graph.edges_of(parts[-1]).degrees(graph.n_edges) > 0
        seeds, batch = np.flatnonzero(~covered), batch // 2 + 20
    return Sets.concatenate(parts).unique()[0]


def _list_cliques(graph: Graph, per_node: int, total: int) -> tuple[Sets, np.ndarray]:
    """List the maximal cliques, skipping the nodes that own more than ``per_node`` of them.

    A clique is owned by its member of lowest degree. The search stops early once it has found more
    than ``total``. Returns the cliques, and a mask of the skipped nodes.
    """
    order = np.argsort(graph.degrees, kind="stable").astype(np.int32)
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    around = graph.neighbours
    is_later = rank[around.members] > np.repeat(rank, graph.degrees)
    later, earlier = around.keep_members(is_later), around.keep_members(~is_later)
    crowded = np.zeros(graph.n_nodes, bool)
    found: list[int] = []

    def some(start: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        arrays = (later.offsets, later.members, earlier.offsets, earlier.members, crowded)
        members, sizes = _bron_kerbosch(start, stop, *arrays, per_node, total - sum(found))
        found.append(len(sizes))
        return members, sizes

    # Each slice clears an array over all the nodes, so a large graph must not have too many.
    step = max(min(graph.n_nodes // 16, 16384), graph.n_nodes // 64, 16)
    return join(in_slices(some, graph.n_nodes, step=step)), crowded


@long_kernel
def _bron_kerbosch(
    start: int,
    stop: int,
    later_offsets: np.ndarray,
    later: np.ndarray,
    earlier_offsets: np.ndarray,
    earlier: np.ndarray,
    crowded: np.ndarray,
    per_node: int,
    total: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Run Bron-Kerbosch with pivoting from each root, on bitsets over its later neighbours.

    ``rows`` has a bitset for each later neighbour, then for each earlier one. Each level of the
    search has three: the nodes that may still join, those already tried, and those left to try.
    Earlier neighbours that would extend the clique are ``rivals[:n_rivals[level]]``.
    """
    most_later = most_earlier = most_words = 0
    for root in range(start, stop):
        p = later_offsets[root + 1] - later_offsets[root]
        x = earlier_offsets[root + 1] - earlier_offsets[root]
        most_later, most_earlier = max(most_later, p), max(most_earlier, x)
        most_words = max(most_words, (p + x) * ((p + 63) >> 6))
    stack = (most_later + 2) * ((most_later + 63) >> 6)
    rows, open_ = np.empty(most_words, np.int64), np.empty(stack, np.int64)
    tried, to_try = np.empty(stack, np.int64), np.empty(stack, np.int64)
    n_rivals, path = np.empty(most_later + 2, np.int64), np.empty(most_later + 2, np.int32)
    rivals = np.empty(most_earlier, np.int64)
    local = np.zeros(len(crowded), np.int32)
    members, sizes = np.empty(0, np.int32), np.empty(0, np.int32)
    used = count = 0

    for root in range(start, stop):
        if count > total:
            break
        base = later_offsets[root]
        p = later_offsets[root + 1] - base
        x = earlier_offsets[root + 1] - earlier_offsets[root]
        if p == 0 and x > 0:
            continue
        words = (p + 63) >> 6
        for i in range(p):
            local[later[base + i]] = i + 1
        for i in range(p * words):
            rows[i] = 0
        n_rivals[0] = 0
        dominated = False
        for i in range(p + x - 1, -1, -1):
            node = later[base + i] if i < p else earlier[earlier_offsets[root] + i - p]
            if i >= p:
                for w in range(words):
                    rows[i * words + w] = 0
            hits = 0
            for slot in range(later_offsets[node], later_offsets[node + 1]):
                j = local[later[slot]] - 1
                if j >= 0:
                    hits += 1
                    rows[i * words + (j >> 6)] |= 1 << (j & 63)
                    if i < p:
                        rows[j * words + (i >> 6)] |= 1 << (i & 63)
            if i >= p and hits:
                dominated = hits == p
                if dominated:
                    break
                rivals[n_rivals[0]] = i
                n_rivals[0] += 1
        for i in range(p):
            local[later[base + i]] = 0
        if dominated:
            continue

        for w in range(words):
            open_[w] = -1 if p - 64 * w >= 64 else (1 << (p - 64 * w)) - 1
            tried[w] = 0
        path[0] = root
        used_before, count_before = used, count
        level, entering = 0, True
        while level >= 0:
            here = level * words
            if entering:
                entering = False
                pivot, best = -1, -1
                for w in range(words + 1):
                    bits = open_[here + w] | tried[here + w] if w < words else 0
                    for k in range(popcount(bits) if w < words else n_rivals[level]):
                        i = 64 * w + popcount((bits & -bits) - 1) if w < words else rivals[k]
                        bits &= bits - 1
                        reach = 0
                        for other in range(words):
                            reach += popcount(open_[here + other] & rows[i * words + other])
                        if reach > best:
                            pivot, best = i, reach
                if pivot < 0:
                    if count - count_before == per_node:
                        crowded[root] = True
                        used, count = used_before, count_before
                        total -= per_node
                        break
                    if used + level + 1 > len(members):
                        members = with_room(members, used + level + 1)
                    if count == len(sizes):
                        sizes = with_room(sizes, count + 1)
                    for i in range(level + 1):
                        members[used + i] = path[i]
                    used += level + 1
                    sizes[count] = level + 1
                    count += 1
                    level -= 1
                    continue
                for w in range(words):
                    to_try[here + w] = open_[here + w] & ~rows[pivot * words + w]
            word = 0
            while word < words and to_try[here + word] == 0:
                word += 1
            if word == words:
                level -= 1
                continue
            bit = to_try[here + word] & -to_try[here + word]
            chosen = 64 * word + popcount(bit - 1)
            for w in range(words):
                open_[here + words + w] = open_[here + w] & rows[chosen * words + w]
                tried[here + words + w] = tried[here + w] & rows[chosen * words + w]
            to_try[here + word] ^= bit
            open_[here + word] ^= bit
            tried[here + word] |= bit
            kept = 0
            for k in range(n_rivals[level]):
                if rows[rivals[k] * words + word] & bit:
                    rivals[k], rivals[kept] = rivals[kept], rivals[k]
                    kept += 1
            level += 1
            n_rivals[level], path[level], entering = kept, later[base + chosen], True
    return members[:used], sizes[:count]
