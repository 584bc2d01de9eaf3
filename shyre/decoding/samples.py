"""Random hypergraphs that agree with a graph, drawn with a model's probabilities."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.decoding.cliques import allowed_parts
from shyre.decoding.covers import Covers
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.exchanges import exchanged
from shyre.decoding.weighted.prices import UNPROPOSED, probabilities_of
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.containment import supersets
from shyre.progress import log
from shyre.weights import CONFIDENCE

_NEGLIGIBLE = 1e-4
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
    scored: ScoredCandidates, best: Hypergraph, rng: np.random.Generator
) -> Iterator[Hypergraph]:
    """Yield random hypergraphs without end. Each covers every edge and has the certain sets.

    Without totals to meet, each candidate is in about the share of them that its probability says.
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
        draws = covers.drawn(p, _tightness(pool.take(rng.random(len(p)) < p), graph.n_nodes))
    for counts in draws:
        yield replace(whole, counts=counts if demands.repeats else None).take(counts > 0)


def _tightness(drawn: Sets, n_nodes: int) -> float:
    """Return the ``tightness`` for ``Covers.drawn``: 1 if few drawn groups nest, 0 if many do.

    Where groups often nest, a redundant one is usual, and heads expect too few of them.
    """
    drawn = drawn.take(drawn.sizes > 1)
    nested = (supersets(drawn, drawn, drawn.transpose(n_nodes)).sizes > 1).sum()
    return float(np.interp(nested / max(len(drawn), 1), _NESTING, (1, 0)))
