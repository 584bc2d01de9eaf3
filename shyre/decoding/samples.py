"""Random hypergraphs that agree with a graph, drawn with a model's probabilities."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from shyre.decoding.base import ScoredCandidates
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.exchanges import exchanged
from shyre.decoding.weighted.prices import UNPROPOSED, probabilities_of
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.kernels import long_kernel
from shyre.weights import CONFIDENCE, FRACTIONAL

_NEGLIGIBLE = 1e-4


def samples(
    scored: ScoredCandidates, best: Hypergraph, rng: np.random.Generator
) -> Iterator[Hypergraph]:
    """An endless series of hypergraphs. Each covers every edge, and holds the certain candidates.

    Without weights, each candidate is drawn with its probability. With weights, a sample starts as
    ``best``, the decoder's result, and trades hyperedges for others that meet the weights as well.
    Then each edge that is still bare gets one of its candidates, picked by probability.
    """
    projection = scored.candidates.projection
    graph = projection.graph
    if graph.kind == CONFIDENCE:
        raise ShyreError("a measured graph is no projection, so no sample can project back to it")
    sets, p = scored.known()
    edges = Sets.from_rows(graph.edges) if graph.node_counts is None else graph.nodes_and_edges()
    pool = Sets.concatenate([best.hyperedges, sets.take(p > _NEGLIGIBLE), edges]).unique()[0]
    # A pair that is no candidate stays in the pool as the last resort of its edge.
    p = np.append(p, _NEGLIGIBLE**2)[pool.positions_in(sets)].clip(min=_NEGLIGIBLE**2)
    p[: len(best)] = probabilities_of(best.hyperedges, scored).clip(min=UNPROPOSED)
    certain = pool.isin(scored.candidates.sets.take(scored.candidates.certain))
    p[certain] = 1
    inside = graph.edges_within(pool)
    around = inside.transpose(graph.n_edges)
    whole = Hypergraph(pool, graph.labels, probabilities=p)
    repeats = scored.repeats or graph.kind == FRACTIONAL

    draw: Callable[[], np.ndarray] = lambda: (rng.random(len(p)) < p).astype(np.int64)  # noqa: E731
    if graph.weights is not None and projection.exact:
        start = np.pad(best.occurrences, (0, len(pool) - len(best)))
        draw = exchanged(Demands(graph, repeats), pool, p, start, certain, rng).__next__
    while True:
        counts = draw()
        order, lots = rng.permutation(graph.n_edges), rng.random(graph.n_edges)
        arrays = (inside.members, inside.offsets, around.members, around.offsets)
        _cover(*arrays, p, order, lots, counts)
        yield replace(whole, counts=counts if repeats else None).take(counts > 0)


@long_kernel
def _cover(
    edges: np.ndarray,
    edge_offsets: np.ndarray,
    holders: np.ndarray,
    holder_offsets: np.ndarray,
    p: np.ndarray,
    order: np.ndarray,
    lots: np.ndarray,
    counts: np.ndarray,
) -> None:
    """Give each bare edge, in ``order``, the holder that its lot falls on."""
    covered = np.zeros(len(order), np.bool_)
    for row in range(len(counts)):
        for i in range(edge_offsets[row], edge_offsets[row + 1] * (counts[row] > 0)):
            covered[edges[i]] = True
    for edge in order:
        if covered[edge]:
            continue
        total, row = 0.0, 0
        for i in range(holder_offsets[edge], holder_offsets[edge + 1]):
            total += p[holders[i]]
        total *= lots[edge]
        for i in range(holder_offsets[edge], holder_offsets[edge + 1]):
            row = holders[i]
            total -= p[row]
            if total < 0:
                break
        counts[row] = 1
        for i in range(edge_offsets[row], edge_offsets[row + 1]):
            covered[edges[i]] = True
