"""Local search for distinct cliques that add up to the edges' weights.

Only cliques of three or more nodes are chosen. An edge may be left one short, if the rules
allow its pair, which makes that up. Any other edge that is short, or over, is *broken* and pays a
fine. The search visits edges in turn and makes the best move there if it lowers the costs plus the
fines. If there is none and the edge is broken, its fine rises, which in time pushes the fault to
where it can end.
"""

import numpy as np

from shyre.decoding.cliques import allowed_sizes
from shyre.decoding.weighted.prices import Prices
from shyre.hypergraphs import Graph, Projection, Sets
from shyre.hypergraphs.sets import offsets_of
from shyre.kernels import find, kernel, long_kernel, mix

FIRST_FINE = 0.1
_HIGHEST_FINE = 1e9
_STEPS, _STEPS_PER_EDGE, _STEPS_PER_UNIT = 30_000_000, 100, 20_000
_WIDTH = 256
"""The most moves of one kind that a visit weighs, so that a hub does not slow it."""


def step_limit(graph: Graph) -> int:
    """Return the steps allowed in a round of search: linear in the graph, few for a tiny one."""
    assert graph.weights is not None
    base = min(_STEPS, _STEPS_PER_UNIT * graph.weights.sum(dtype=float))
    return int(base) + _STEPS_PER_EDGE * graph.n_edges


def shortfall(graph: Graph, cliques: Sets) -> np.ndarray:
    """Return each edge's weight minus the number of the cliques that cover it."""
    assert graph.weights is not None
    return graph.weights - graph.edges_of(cliques).degrees(graph.n_edges)


def search(
    graph: Graph,
    chosen: Sets,
    prices: Prices,
    fines: np.ndarray,
    rise: float,
    steps: int,
    seed: int,
) -> Sets:
    """Improve the cliques ``chosen`` by local search, and return the new cliques.

    It stops when no edge is broken, or after about ``steps`` look-ups of an edge. It makes no
    clique of a forbidden size, and none that ``prices`` lists as forbidden. A new clique may still
    break a rule that looks at more than sizes.

    Args:
        fines: each edge's penalty for being broken. They change in place.
        rise: the mean share by which a fine rises.
    """
    known = prices.sets.take(prices.sets.sizes > 2)
    pool = Sets.concatenate([Sets.from_rows(graph.edges), chosen, known]).unique()[0]
    room = 4096 + graph.n_edges + steps // 512
    members = np.append(pool.members, np.zeros(8 * room + graph.n_nodes, np.int32))
    offsets = np.append(pool.offsets, np.zeros(room, np.int64))
    costs = np.append(prices.of(pool), np.full(room, prices.highest))
    by_size = np.where(allowed_sizes(prices.projection or Projection(graph, pool)), 0, np.inf)
    taken = np.zeros(len(costs), bool)
    taken[graph.n_edges : graph.n_edges + len(chosen)] = True
    rows = known.positions_in(pool)
    on_edge = graph.edges_of(pool.take(rows)).transpose(graph.n_edges)
    offers = (on_edge.offsets, rows[on_edge.members])

    by_node = chosen.transpose(graph.n_nodes)
    starts = offsets_of(2 * by_node.sizes + 4 * graph.degrees + 64)
    holding = np.zeros(starts[-1], np.int64)
    shift = starts[:-1] - by_node.offsets[:-1]
    holding[shift[by_node.owners] + np.arange(len(by_node.members))] = (
        by_node.members + graph.n_edges
    )
    lists = (starts, starts[:-1] + by_node.sizes, holding)

    table = np.full(1 << (2 * len(costs)).bit_length(), -1, np.int64)
    store = (members, offsets, np.zeros(len(costs), np.int64), table, costs, taken)
    left = shortfall(graph, chosen)
    work = (
        np.zeros(graph.n_edges + 1, np.int64),
        np.zeros(graph.n_edges + 1, np.int64),
        np.zeros(graph.n_edges, bool),
        np.zeros((4 * _WIDTH + 3, 2), np.int64),
    )
    settings = (len(pool), left, fines, by_size, rise, steps, seed)
    count = _search(graph.adjacency, store, offers, lists, work, settings)
    return Sets(members, offsets[: count + 1]).take(taken[:count])


@kernel
def _slot(keys: np.ndarray, table: np.ndarray, key: int) -> int:
    """Return the slot of the hash table where the clique with this key is, or would go."""
    slot = key & (len(table) - 1)
    while table[slot] >= 0 and keys[table[slot]] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _touched(
    adjacency: tuple, members: np.ndarray, first: int, stop: int, node: int, edges: np.ndarray
) -> int:
    """Write the edges from ``node`` into ``members[first:stop]``, or for -1 all edges within.

    Returns their number, or -1 if one is missing.
    """
    slots, neighbours, edge_ids = adjacency
    count = 0
    for i in range(first + 1 if node < 0 else stop, stop + (node >= 0)):
        u = members[i] if node < 0 else node
        for j in range(first, i):
            if members[j] != u:
                slot = find(neighbours, slots[u], slots[u + 1], np.int64(members[j]))
                if slot < 0:
                    return -1
                edges[count] = edge_ids[slot]
                count += 1
    return count


@kernel
def _moves(
    edge: int,
    over: bool,
    adjacency: tuple,
    store: tuple,
    offers: tuple,
    lists: tuple,
    moves: np.ndarray,
    draw: int,
) -> tuple[int, int]:
    """List the moves that cover an edge once more, or once less if it is ``over``.

    A move is a clique and a node that joins or leaves it, or -1 to take or drop the whole clique.
    Returns their number and the steps taken.
    """
    slots, neighbours, _ = adjacency
    members, offsets, _, _, _, taken = store
    starts, stops, holding = lists
    u, v = np.int64(members[2 * edge]), np.int64(members[2 * edge + 1])
    if slots[u + 1] - slots[u] > slots[v + 1] - slots[v]:
        u, v = v, u
    count = steps = 0
    for kind in range(1 if over else 4):
        if kind < 2:  # the cliques at either end
            first, size = starts[u], stops[u] - starts[u]
        elif kind == 2:  # new triangles
            first, size = slots[u], slots[u + 1] - slots[u]
        else:
            first, size = offers[0][edge], offers[0][edge + 1] - offers[0][edge]
        for i in range(size if over else min(size, _WIDTH)):
            at = first + (i + draw) % size
            steps += 1
            if kind < 2:
                row, node = holding[at], v
                wanted = (find(members, offsets[row], offsets[row + 1], v) >= 0) == over
            elif kind == 2:
                row, node = edge, np.int64(neighbours[at])
                wanted = node != v
            else:
                row, node = offers[1][at], np.int64(-1)
                wanted = not taken[row]
            if wanted and count < 4 * _WIDTH:
                if over and offsets[row + 1] - offsets[row] > 3:
                    moves[count, 0], moves[count, 1] = row, u
                    moves[count + 1, 0], moves[count + 1, 1] = row, v
                    count += 2
                moves[count, 0], moves[count, 1] = row, -1 if over else node
                count += 1
        u, v = (v, u) if kind < 2 else (u, v)
    return count, steps


@kernel
def _flip(store: tuple, lists: tuple, row: int) -> bool:
    """Take or drop a clique. Returns whether a node's list is now full."""
    members, offsets, _, _, _, taken = store
    starts, stops, holding = lists
    taken[row], full = not taken[row], False
    for i in range(offsets[row], offsets[row + 1]):
        node = members[i]
        if taken[row]:
            holding[stops[node]] = row
            stops[node] += 1
            full |= stops[node] == starts[node + 1]
        else:
            stops[node] -= 1
            at = stops[node]
            while holding[at] != row:
                at -= 1
            holding[at] = holding[stops[node]]
    return full


@long_kernel
def _search(
    adjacency: tuple, store: tuple, offers: tuple, lists: tuple, work: tuple, settings: tuple
) -> int:
    """Search until no edge waits, or steps or room run out. Returns how many cliques are stored.

    The store begins with the edges as pairs. A clique's key is the XOR of its nodes' hashes.
    ``by_size`` is added to the cost of a clique that is not stored yet.
    """
    members, offsets, keys, table, costs, taken = store
    queue, touched, waiting, moves = work
    stored, left, fines, by_size, rise, steps, seed = settings
    n_edges, n_nodes = len(left), len(lists[1])
    for row in range(stored):
        for i in range(offsets[row], offsets[row + 1]):
            keys[row] ^= mix(np.int64(members[i]))
        table[_slot(keys, table, keys[row])] = row
    head = tail = 0
    for edge in range(n_edges):
        if left[edge] != 0:
            queue[tail], waiting[edge] = edge, True
            tail += 1

    full = False
    while head < tail and steps > 0 and not full:
        edge = queue[head % len(queue)]
        head += 1
        waiting[edge] = False
        if left[edge] == 0:
            continue
        sign, draw = -1 if left[edge] < 0 else 1, mix(seed + head) >> 8
        count, spent = _moves(edge, sign < 0, adjacency, store, offers, lists, moves, draw)
        steps -= spent + 1
        best, lowest = -1, -1e-9
        for turn in range(count + 1):  # the last turn comes back to the best move
            move = turn if turn < count else best
            if move < 0:
                break
            row, node = moves[move, 0], moves[move, 1]
            size = _touched(adjacency, members, offsets[row], offsets[row + 1], node, touched)
            steps -= max(size, 1)
            if size < 0:
                continue
            change = sign * costs[row]
            if node >= 0:
                slot = _slot(keys, table, keys[row] ^ mix(node))
                if table[slot] >= 0 and taken[table[slot]]:
                    continue
                unlisted = costs[stored] + by_size[offsets[row + 1] - offsets[row] + sign]
                change = costs[table[slot]] if table[slot] >= 0 else unlisted
                if row < n_edges:
                    touched[size] = row
                    size += 1
                else:
                    change -= costs[row]
            for i in range(size):
                other = touched[i]
                higher = left[other] + (sign < 0)  # of the shortfalls before and after
                fine = fines[other] if higher > 0 else -fines[other]
                change -= sign * (costs[other] if higher == 1 and costs[other] < np.inf else fine)
            if turn < count:
                if change < lowest:
                    best, lowest = turn, change
                continue

            for i in range(size):
                other = touched[i]
                left[other] -= sign
                if not waiting[other]:
                    queue[tail % len(queue)], waiting[other] = other, True
                    tail += 1
            if row >= n_edges:
                full = _flip(store, lists, row)
            if node >= 0:
                slot = _slot(keys, table, keys[row] ^ mix(node))
                if table[slot] < 0:
                    _store(members, offsets, stored, row, node, sign > 0)
                    table[slot], keys[stored] = stored, keys[row] ^ mix(node)
                    stored += 1
                full |= _flip(store, lists, table[slot])
            full |= stored == len(costs) or offsets[stored] + n_nodes > len(members)
        if best < 0 and (left[edge] != 1 or costs[edge] == np.inf):
            # An uneven rise keeps the search out of cycles.
            fines[edge] = min(fines[edge] * (1 + rise * (draw & 255) / 128), _HIGHEST_FINE)
            queue[tail % len(queue)], waiting[edge] = edge, True
            tail += 1
    return stored


@kernel
def _store(
    members: np.ndarray, offsets: np.ndarray, new: int, row: int, node: int, joins: bool
) -> None:
    """Write clique ``row`` with or without ``node`` as clique ``new``, sorted."""
    used = offsets[new]
    for i in range(offsets[row], offsets[row + 1]):
        if joins and members[i] > node:
            members[used], joins = node, False
            used += 1
        members[used] = members[i]
        used += members[i] != node
    members[used] = node
    offsets[new + 1] = used + joins
