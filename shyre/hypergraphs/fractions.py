"""Fractional weights: how they were rounded, and which sizes of hyperedges they point to.

A hyperedge of ``k`` nodes adds its *share*, ``1 / (k − 1)``, to the weight of each of its edges.
The *slack* of a weight is its possible rounding error, as :func:`tolerance` gives it.
"""

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets, join
from shyre.kernels import find, kernel, long_kernel, mix, with_room

_MOST_DIGITS = 6
_STEP = 4096


def tolerance(weights: np.ndarray) -> np.ndarray:
    """Return each weight's possible rounding error, judged from the digits of all the weights.

    Files round to so many decimals (two or more) or to so many significant digits (four to six).

    >>> tolerance(np.array([0.33, 12.5])).round(4).tolist()
    [0.0051, 0.01]
    """

    def on_grid(steps: np.ndarray | float) -> bool:
        return bool((np.abs(weights - np.rint(weights / steps) * steps) <= 1e-7 * weights).all())

    scale = 10.0 ** np.floor(np.log10(weights.clip(min=1e-300)) + 1)
    digits = next((n for n in (4, 5) if on_grid(scale / 10**n)), _MOST_DIGITS)
    step = next((0.1**n for n in range(2, _MOST_DIGITS + 1) if on_grid(0.1**n)), 0.0)
    return np.maximum(0.51 * step, scale / 10**digits)


def rounded(weights: np.ndarray) -> np.ndarray:
    """Return the weights rounded to six significant digits, as most files have them."""
    scale = 10.0 ** (_MOST_DIGITS - 1 - np.floor(np.log10(weights)))
    return np.rint(weights * scale) / scale


def denominators(values: np.ndarray, slack: np.ndarray) -> np.ndarray:
    """Return, for each value, the least ``q`` such that some ``p / q`` is within its ``slack``.

    >>> denominators(np.array([0.833333, 2.0, 0.0]), np.full(3, 1e-6)).tolist()
    [6.0, 1.0, 1.0]
    """
    return _denominators(values - slack, values + slack)


def fits(graph: Graph, slack: np.ndarray, edges: np.ndarray, sizes: np.ndarray | int) -> np.ndarray:
    """Return whether the weight of each of ``edges`` allows a hyperedge of the given size.

    After the hyperedge's share is subtracted, the weight must be zero, or at least the smallest
    share that another hyperedge could have: that of the largest possible clique on the edge.
    """
    assert graph.weights is not None
    left, least = graph.weights[edges] - 1 / (sizes - 1), 1 / (graph.common_neighbours[edges] + 1)
    return (np.abs(left) <= slack[edges]) | (left >= least - slack[edges])


def simplification(
    graph: Graph, slack: np.ndarray, edges: np.ndarray, sizes: np.ndarray | int
) -> np.ndarray:
    """Score how much simpler each edge's weight becomes without a hyperedge of the given size.

    The score is the logarithm of the factor by which subtracting the hyperedge's share lowers the
    weight's denominator, plus 1 if nothing is left. Taking 1/3 from 5/6 leaves 1/2, which is
    evidence for a hyperedge of four nodes.
    """
    assert graph.weights is not None
    weights, slack = graph.weights[edges], slack[edges]
    left = np.maximum(weights - 1 / (sizes - 1), 0)
    return np.log(denominators(weights, slack) / denominators(left, slack)) + (left <= slack)


def fitting_cliques(graph: Graph, slack: np.ndarray, tries: int, rng: np.random.Generator) -> Sets:
    """Return cliques of three or more nodes whose shares fit the graph's fractional weights.

    For each size, cliques start from the edges whose :func:`simplification` supports that size, and
    grow along the edges where it is high. An edge starts no more once ``tries`` cliques lie on it.
    """
    found, edges = [Sets.of([])], np.arange(graph.n_edges)
    for size in range(3, int(graph.common_neighbours.max(initial=0)) + 3):
        edges = edges[graph.common_neighbours[edges] + 2 >= size]
        open_ = edges[fits(graph, slack, edges, size)]
        gains = np.full(graph.n_edges, -np.inf)
        gains[open_] = simplification(graph, slack, open_, size)
        seeds = rng.permutation(open_[gains[open_] > (0 if size > 5 else -0.1)])
        if len(open_) < size * (size - 1) // 2 or not len(seeds):
            continue
        left = np.full(graph.n_edges, tries, np.int32)
        state = (*graph.adjacency, graph.edges, gains, left, size, int(rng.integers(1 << 62)))
        seeds = np.tile(seeds, tries)
        found.append(
            join([_grow(seeds[i:][:_STEP], *state, i) for i in range(0, len(seeds), _STEP)])
        )
    return Sets.concatenate(found)


@kernel
def _denominators(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Return the least denominator of a fraction in each interval from ``low`` to ``high``.

    The continued fractions of both bounds agree until a whole number lies between them.
    """
    result = np.empty(len(low))
    for i in range(len(low)):
        a, b, before, last = low[i], high[i], 1.0, 0.0
        while np.ceil(a) > b:
            whole = np.floor(a)
            a, b, before, last = 1 / (b - whole), 1 / (a - whole), last, whole * last + before
        result[i] = np.ceil(a) * last + before
    return result


@long_kernel
def _grow(
    seeds: np.ndarray,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    edges: np.ndarray,
    gains: np.ndarray,
    left: np.ndarray,
    size: int,
    seed: int,
    turn: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Grow cliques of ``size`` nodes from the edges ``seeds``, and return members and sizes.

    Each step adds the common neighbour whose edges into the clique have the highest total of
    ``gains``, plus some noise. ``left`` counts down how many more cliques each edge asks for.
    """
    pool, totals = np.empty(len(slots), np.int32), np.empty(len(slots))
    found, used = np.empty(0, np.int32), 0
    for edge in seeds:
        turn += 1
        if left[edge] <= 0:
            continue
        u, v = edges[edge, 0], edges[edge, 1]
        if slots[u + 1] - slots[u] > slots[v + 1] - slots[v]:
            u, v = v, u
        if used + size > len(found):
            found = with_room(found, used + size)
        pooled, count = 0, 2
        found[used], found[used + 1] = u, v
        for slot in range(slots[u], slots[u + 1]):
            if gains[edge_ids[slot]] > -np.inf:
                offset = mix(seed + turn * len(slots) + neighbours[slot]) % 1024 / 400
                pool[pooled], totals[pooled] = neighbours[slot], gains[edge_ids[slot]] + offset
                pooled += 1
        while count < size <= count + pooled:
            kept = best = 0
            for i in range(pooled):
                slot = find(neighbours, slots[v], slots[v + 1], np.int64(pool[i]))
                if slot >= 0 and gains[edge_ids[slot]] > -np.inf:
                    pool[kept], totals[kept] = pool[i], totals[i] + gains[edge_ids[slot]]
                    best = kept if totals[kept] > totals[best] else best
                    kept += 1
            pooled = kept
            if kept:
                v = found[used + count] = pool[best]
                count += 1
        # A clique that falls short counts too, or each of its edges would try again.
        for i in range(used + 1, used + count):
            u = found[i]
            for j in range(used, i):
                slot = find(neighbours, slots[u], slots[u + 1], np.int64(found[j]))
                left[edge_ids[slot]] -= count == size or count > 8
        used += size * (count == size)
    return found[:used], np.full(used // size, size, np.int32)
