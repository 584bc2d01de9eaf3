"""Random hypergraphs that agree with a graph, drawn with a model's probabilities."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.decoding.cliques import allowed_parts
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.exchanges import exchanged
from shyre.decoding.weighted.prices import UNPROPOSED, probabilities_of
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.kernels import long_kernel
from shyre.progress import log
from shyre.weights import CONFIDENCE

_NEGLIGIBLE = 1e-4


def meeting_totals(
    scored: ScoredCandidates, best: Hypergraph, exact: Decoder, rng: np.random.Generator
) -> Hypergraph:
    """The best guess if it meets all totals, or else any result of the ``exact`` decoder."""
    projection = scored.candidates.projection
    if not projection.has_totals or projection.graph.least_weight:
        return best
    if not Demands.of(scored).left(best).any():
        return best
    try:
        return exact.decode(scored, rng)
    except ShyreError as error:
        log.warning(f"the samples miss some weights, as {str(error).partition(';')[0]}")
        return best


def samples(
    scored: ScoredCandidates, best: Hypergraph, rng: np.random.Generator
) -> Iterator[Hypergraph]:
    """An endless series of hypergraphs. Each covers every edge, and holds the certain candidates.

    Without totals to meet, each candidate is drawn with its probability. With them, a sample starts
    as ``best``, the decoder's result, and trades hyperedges for others that meet them as well.
    Then each edge that is still bare gets one of its candidates, picked by probability. A warning
    says if the rules leave an edge with none.
    """
    projection, demands = scored.candidates.projection, Demands.of(scored)
    graph = projection.graph
    if graph.kind == CONFIDENCE:
        raise ShyreError("a measured graph is no projection, so no sample can project back to it")
    sets, p = scored.known()
    spare = [demands.singles(demands.targets >= 0), Sets.from_rows(graph.edges)]
    if projection.rules:
        spare += [projection.cliques, allowed_parts(projection, projection.cliques)]
    others = projection.allowed(Sets.concatenate([sets.take(p > _NEGLIGIBLE), *spare]))
    pool = Sets.concatenate([best.hyperedges, others]).unique()[0]
    # A spare set that is no candidate is the last resort of its edges.
    p = np.append(p, _NEGLIGIBLE**2)[pool.positions_in(sets)].clip(min=_NEGLIGIBLE**2)
    p[: len(best)] = probabilities_of(best.hyperedges, scored).clip(min=UNPROPOSED)
    certain = pool.isin(scored.certain)
    p[certain] = 1
    inside = graph.edges_within(pool)
    around = inside.transpose(graph.n_edges)
    if not around.sizes.all():
        edge = graph.edge_name(around.sizes.argmin())
        log.warning(f"no sample covers every edge{projection.under_rules}: no group holds {edge}")
    whole = Hypergraph(pool, graph.labels, probabilities=p)

    draws: Iterator[np.ndarray] = ((rng.random(len(p)) < p).astype(np.int64) for _ in count())
    if projection.has_totals:
        start = np.pad(best.occurrences, (0, len(pool) - len(best)))
        draws = exchanged(demands, pool, p, start, certain, rng)
    for counts in draws:
        order, lots = rng.permutation(graph.n_edges), rng.random(graph.n_edges)
        arrays = (inside.members, inside.offsets, around.members, around.offsets)
        _cover(arrays, p, order[around.sizes[order] > 0], lots, counts)
        yield replace(whole, counts=counts if demands.repeats else None).take(counts > 0)


@long_kernel
def _cover(
    arrays: tuple, p: np.ndarray, order: np.ndarray, lots: np.ndarray, counts: np.ndarray
) -> None:
    """Give each bare edge, in ``order``, the holder that its lot falls on."""
    edges, edge_offsets, holders, holder_offsets = arrays
    covered = np.zeros(len(lots), np.bool_)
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
