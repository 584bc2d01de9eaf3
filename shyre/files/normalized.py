"""Recovering co-occurrence counts from weights that were normalized by node counts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.fractions import denominators, tolerance
from shyre.hypergraphs.graph import Graph

Formula = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]

INVERSES: dict[str, Formula] = {
    "equivalence, c²/(ab)": lambda w, a, b: np.sqrt(w * a * b),
    "inclusion, c/min(a,b)": lambda w, a, b: w * np.minimum(a, b),
    "cosine, c/√(ab)": lambda w, a, b: w * np.sqrt(a * b),
    "Jaccard, c/(a+b−c)": lambda w, a, b: w * (a + b) / (1 + w),
    "association, c/(ab)": lambda w, a, b: w * a * b,
}
"""For each formula, the count ``c`` of an edge from its weight and its ends' counts."""

_SMALL_DENOMINATOR = 200


def with_counts_recovered(graph: Graph) -> tuple[Graph, str]:
    """Find the formula that turns a graph's normalized weights back into whole counts.

    If several fit, the one with the lowest counts is chosen: squares of counts are whole too, so
    association may fit what is really equivalence.

    Returns:
        The graph with the counts as its weights, and the formula's name in ``INVERSES``.
    """
    assert graph.weights is not None and graph.node_counts is not None
    weights, (a, b) = graph.weights, graph.node_counts[graph.edges].T.astype(float)
    slack = _rounding(weights)
    fitting: dict[str, tuple[np.ndarray, np.ndarray]] = {}
    misses: dict[str, np.ndarray] = {}
    for name, inverse in INVERSES.items():
        low = np.ceil(inverse((weights - slack).clip(min=0), a, b)).clip(min=1)
        high = np.minimum(np.floor(inverse(weights + slack, a, b)), np.minimum(a, b))
        misses[name] = low > high
        if not misses[name].any():
            fitting[name] = low, high
    if not fitting:
        name = min(misses, key=lambda name: misses[name].sum())
        edge, whole = int(misses[name].argmax()), not (weights % 1).any()
        raise ShyreError(
            "its weights are whole numbers; if they are counts, use --weights repeats"
            if whole
            else f"no formula turns its weights into whole counts: the nearest, {name}, fails on "
            f"{misses[name].sum():,} of {len(weights):,} edges, such as {graph.edge_name(edge)}; "
            "if another formula or other node counts made them, leave out --weights"
        )
    name = min(fitting, key=lambda name: fitting[name][1].sum())
    low, high = fitting[name]
    if (unsure := low < high).any():
        edge = int(unsure.argmax())
        raise ShyreError(
            f"its weights have too few digits for {name}: {graph.edge_name(edge)} may have any "
            f"count from {low[edge]:,.0f} to {high[edge]:,.0f}; export more digits, or leave out "
            "--weights"
        )
    return replace(graph, weights=low.astype(np.int64), kind=None), name


def seem_normalized(weights: np.ndarray) -> bool:
    """Return whether most weights, or their squares, are simple fractions given to many digits."""
    slack = _rounding(weights)
    if not len(weights) or weights.max() > 1 or slack.max() > 2e-5:
        return False
    least = np.minimum(denominators(weights, slack), denominators(weights**2, 2 * weights * slack))
    return bool((least <= _SMALL_DENOMINATOR).mean() > 0.5)


def _rounding(weights: np.ndarray) -> np.ndarray:
    """Return each weight's possible rounding error.

    This extends ``tolerance`` to 7 to 12 decimals, with which small weights are often written.
    """
    fine = (n for n in range(7, 13) if np.allclose(weights.round(n), weights, 0, 1e-15))
    return np.maximum(tolerance(weights), 0.51 * 0.1 ** next(fine, 99))
