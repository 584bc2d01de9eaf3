"""Missing and false edges."""

from numbers import Real

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.labels import neutral_order
from shyre.observations.periods.side_by_side import PERIOD


def check_rate(name: str, rate: object) -> None:
    """Refuse a rate of noise that is not a number from 0 to 1."""
    if isinstance(rate, bool) or not isinstance(rate, Real) or not 0 <= float(rate) <= 1:
        raise ShyreError(f"{name} must be a number from 0 to 1, not {rate!r}")


def with_noise(graph: Graph, missing: float, false: float, rng: np.random.Generator) -> Graph:
    """Return the graph with random edges dropped and added, over the same nodes.

    Which edges change depends on the labels and ``rng``, and not on the order of the nodes.

    Args:
        missing: the probability that each edge is dropped.
        false: how many pairs that were no edge are added, as a share of the edges. They are drawn
            uniformly, and have the weight 1 if the graph has weights. In periods that lie side by
            side, each joins two nodes of one period.
    """
    check_rate("missing", missing)
    check_rate("false", false)
    if not missing and not false:
        return graph
    old_ids, neutral = np.argsort(neutral_order(graph.labels)[0]), graph.scrambled()
    kept = rng.random(graph.n_edges) >= missing
    added = _non_edges(neutral, round(false * graph.n_edges), rng)
    return graph.with_pairs(old_ids[np.vstack([neutral.edges[kept], added])])


def _non_edges(graph: Graph, count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw ``count`` distinct pairs that are no edge, or all of them if there are fewer."""
    periods = graph.node_data.get(PERIOD, np.zeros(graph.n_nodes, np.int32))
    order = np.argsort(periods, kind="stable")  # the nodes of a period get ids in a row
    later = np.cumsum(np.bincount(periods))[periods[order]] - 1 - np.arange(graph.n_nodes)
    before = np.cumsum(later) - later  # the pairs whose first node is lower
    u, v = np.argsort(order)[graph.edges].T
    taken = np.sort(before[u] + v - u - 1)
    free = int(later.sum()) - graph.n_edges
    ranks = rng.choice(free, min(count, free), replace=False)
    numbers = ranks + np.searchsorted(taken - np.arange(len(taken)), ranks, side="right")
    first = np.searchsorted(before, numbers, side="right") - 1
    return order[np.column_stack([first, numbers - before[first] + first + 1])]
