"""How often each hyperedge occurred, when the weights count every occurrence."""

from dataclasses import replace

import numpy as np

from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.kernels import long_kernel

_FEWEST_ROUNDS, _MOST_ROUNDS = 50, 1000
_STEPS = 20_000_000
_SETTLED = 0.001


def with_counts(graph: Graph, chosen: Hypergraph) -> Hypergraph:
    """Return ``chosen`` with a count of at least 1 for each hyperedge, fitted to the weights.

    The counts are a rounded Poisson fit of the weights, by expectation maximisation. Many fits are
    equally good, so the start matters: it favours probable hyperedges whose lightest edge is heavy.
    A single node is on no edge, and counts once.
    """
    assert graph.weights is not None and chosen.probabilities is not None
    counts, inside = np.ones(len(chosen), np.int64), graph.edges_within(chosen.hyperedges)
    plural = inside.sizes > 0
    if plural.any():
        inside = inside.take(plural)
        edges, owners = inside.members, inside.owners
        lightest = np.minimum.reduceat(graph.weights[edges], inside.offsets[:-1])
        fit = np.maximum(chosen.probabilities[plural], 0.01) ** 2 * lightest
        for _ in range(np.clip(_STEPS // len(edges), _FEWEST_ROUNDS, _MOST_ROUNDS)):
            covers = np.bincount(edges, fit[owners])
            factors = np.bincount(owners, graph.weights[edges] / covers[edges]) / inside.sizes
            fit, before = fit * factors, fit
            if np.abs(fit - before).max() < _SETTLED:
                break
        counts[plural] = np.rint(fit).clip(1, lightest)
    return replace(chosen, counts=counts)


def with_exact_counts(graph: Graph, chosen: Hypergraph) -> tuple[Sets, np.ndarray]:
    """Adjust the result of :func:`with_counts` so that it meets every weight exactly.

    The weights are handed out in three passes, to the most probable hyperedges first: one
    occurrence each, then up to their counts, then whatever they can still take. Pairs make up the
    rest, and a hyperedge that got nothing is dropped.

    Returns:
        The distinct cliques, and the count of each.
    """
    assert graph.weights is not None and chosen.probabilities is not None
    ranked = chosen.take(np.argsort(-chosen.probabilities, kind="stable"))
    inside, left = graph.edges_of(ranked.hyperedges), graph.weights.astype(np.int64)
    counts = np.zeros(len(ranked), np.int64)
    unlimited = np.where(inside.sizes > 0, left.max(initial=1), 1)
    for wanted in (np.ones_like(counts), ranked.occurrences, unlimited):
        _serve(inside.members, inside.offsets, wanted, counts, left)
    sets = Sets.concatenate([ranked.hyperedges, Sets.from_rows(graph.edges)])
    counts = np.append(counts, left)
    return sets.take(counts > 0), counts[counts > 0]


@long_kernel
def _serve(
    edges: np.ndarray, offsets: np.ndarray, wanted: np.ndarray, counts: np.ndarray, left: np.ndarray
) -> None:
    for row in range(len(counts)):
        more = wanted[row] - counts[row]
        for i in range(offsets[row], offsets[row + 1]):
            more = min(more, left[edges[i]])
        for i in range(offsets[row], offsets[row + 1]):
            left[edges[i]] -= more
        counts[row] += more
