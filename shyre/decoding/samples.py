"""Random hypergraphs that agree with a graph, drawn with a model's probabilities."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.decoding.cliques import allowed_parts
from shyre.decoding.covers import Covers
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.exchanges import exchanged
from shyre.decoding.weighted.prices import UNPROPOSED, probabilities_of
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.containment import nested
from shyre.progress import log
from shyre.weights import CONFIDENCE

_NEGLIGIBLE, _TRIALS = 1e-4, 3
_NESTING = (0.26, 0.38)  # shares of nested groups: low, and high


def meeting_totals(
    scored: ScoredCandidates, best: Hypergraph, exact: Decoder, rng: np.random.Generator
) -> Hypergraph:
    """Return a hypergraph for samples to start from, which meets all totals if possible.

    It is ``best`` if that meets them, or if the graph has none or seems to lack its light edges.
    Otherwise it is the result of the ``exact`` decoder, or ``best`` with a warning if that fails.
    """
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
    scored: ScoredCandidates, best: Hypergraph, rng: np.random.Generator, most_nested: float = 1.0
) -> Iterator[Hypergraph]:
    """Yield random hypergraphs without end. Each covers every edge and has the certain sets.

    Without totals to meet, each candidate is in about the share of them that its probability says,
    except that nested groups are dropped until their share is at most ``most_nested``.
    With totals, a sample starts as ``best``, the decoder's result, and trades hyperedges for others
    that meet them as well. A warning says if the rules leave an edge with no group.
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

    draws: Iterator[np.ndarray]
    covers = Covers(inside, around, rng)
    if projection.has_totals:
        start = np.pad(best.occurrences, (0, len(pool) - len(best)))
        draws = (
            covers.filled(each, p) for each in exchanged(demands, pool, p, start, certain, rng)
        )
    else:
        draws = covers.drawn(p, _tightness(pool.take(rng.random(len(p)) < p)))
        if most_nested < 1:
            draws = _thinned(draws, pool, p, most_nested, rng)
    for counts in draws:
        yield replace(whole, counts=counts if demands.repeats else None).take(counts > 0)


def _tightness(drawn: Sets) -> float:
    """Return the ``tightness`` for ``Covers.drawn``: 1 if few drawn groups nest, 0 if many do.

    Where groups often nest, a redundant one is usual, and heads expect too few of them.
    """
    inside = nested(drawn.take(drawn.sizes > 1))
    return float(np.interp(inside.sum() / max(len(inside), 1), _NESTING, (1, 0)))


def _thinned(
    covers: Iterator[np.ndarray], pool: Sets, p: np.ndarray, most: float, rng: np.random.Generator
) -> Iterator[np.ndarray]:
    """Yield the covers, less so many nested groups that on average the share ``most`` are nested.

    An uncertain nested group stays with a chance in proportion to its ``p``, and the first few
    covers set the factor. Its edges are also those of a larger group, so they stay covered.
    """

    def with_lots(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
        rows = np.flatnonzero((counts > 0) & (pool.sizes > 1))
        inside = rows[nested(pool.take(rows))]
        return counts, inside, rng.random(len(inside)) / p[inside], len(rows) - len(inside)

    first = [with_lots(counts) for counts in islice(covers, _TRIALS)]
    allowed = sum(outer for *_, outer in first) * most / (1 - most)
    ranked = np.sort(np.concatenate([[0], *(lots for _, _, lots, _ in first)]))
    bound = np.interp(allowed, np.arange(len(ranked)), ranked, right=np.inf)
    for counts, inside, lots, _ in chain(first, map(with_lots, covers)):
        counts[inside[(lots >= bound) & (p[inside] < 1)]] = 0
        yield counts
