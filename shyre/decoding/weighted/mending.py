"""Local repair of a result that misses some totals, such as edge weights.

*Mending* frees the hyperedges around each missed sum, chooses them anew with linear and integer
programs, and leaves the rest alone.
"""

from dataclasses import replace

import numpy as np
from scipy.special import logit

from shyre.decoding.base import ScoredCandidates
from shyre.decoding.cliques import MOST_SUBSETS, allowed_parts
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.exchanges import exchanged
from shyre.decoding.weighted.prices import UNPROPOSED, probabilities_of
from shyre.decoding.weighted.program import Program
from shyre.decoding.weighted.work import Work
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.hypergraphs.fractions import fitting_cliques
from shyre.hypergraphs.linked import linked_pieces
from shyre.progress import log
from shyre.weights import FRACTIONAL

_REACHES = (1, 2, 4, 8)
_SMALL, _NEARLY_MET, _FEW_MISSES = 150, 0.9, 100
SECONDS = 30.0
_LIKELY = 0.002
_MOST_CLIQUES, _SPLITS = 5000, 4
_REPEAT_COST = 1.0


def mended(
    scored: ScoredCandidates,
    found: Hypergraph,
    seconds: float,
    rng: np.random.Generator,
    everywhere: bool = False,
) -> Hypergraph:
    """Return ``found`` with the hyperedges around each missed sum replaced to fit better.

    Among the replacements that fit, the most probable are preferred.

    Each round frees the hyperedges within a wider reach of what is still missed.

    Args:
        seconds: the limit on work, where 30 is the default amount. No clock is read.
        everywhere: also in the dense parts of the graph, where a fit says little.
    """
    projection = scored.candidates.projection
    graph, work = projection.graph, Work.allowed(seconds / SECONDS, projection.graph.n_edges)
    demands, freed, before = Demands.of(scored), 0.0, 0
    found = with_singles(demands, found)
    left = demands.left(found)
    worth = _worth_mending(projection, demands, left != 0) | everywhere
    for reach in _REACHES:
        missed = (left != 0) & worth
        stuck = (freed > 0.9 or (reach > 2 and missed.sum() >= before)) and graph.n_edges > _SMALL
        if stuck or not missed.any() or work.refused or not seconds:
            break
        free = _within(demands, found, missed, reach)
        freed, before = free.mean() if len(free) else 1, missed.sum()
        anew = _chosen_anew(scored, demands, found, free, left * ~worth, work, rng)
        found = with_singles(demands, anew)
        left = demands.left(found)
    missed = left != 0
    if (
        seconds
        and (demands.beyond_edges or projection.rules)
        and 0 < (missed & worth).sum() <= _FEW_MISSES
    ):
        found = with_singles(demands, _exchanged(scored, found, missed & worth, rng))
        missed = demands.left(found) != 0
    if work.refused and (missed & worth).any():
        more = max(4 * seconds / SECONDS, 1)
        log.warning(f"mending the weights hit its limit of work; --work {more:g} allows more")
    if seconds and (missed & ~worth).any():
        log.info(
            "in the dense parts of the graph countless sets of groups meet the weights, so the "
            "result there is the likeliest groups, and is not made to fit"
        )
    p, matrix = probabilities_of(found.hyperedges, scored), demands.matrix(found.hyperedges)
    # What the weights called for is at least as likely as not.
    met = (missed @ matrix == 0) & (matrix.count_nonzero(axis=0) > 0)
    p = np.where(met, np.maximum(p, 0.5), p)
    return replace(found, counts=found.occurrences if demands.repeats else None, probabilities=p)


def with_singles(demands: Demands, found: Hypergraph) -> Hypergraph:
    """Return ``found`` with one-node hyperedges set to make up what the nodes' own sums lack.

    A node's own sum is usually its count; see ``Demands.own_sums``. Only nodes whose edges are all
    met are changed.
    """
    graph, sets, own = demands.graph, found.hyperedges, demands.own_sums
    found = Hypergraph(sets, found.labels, found.occurrences)
    if (own < 0).all():
        return found
    left = demands.left(found.take(sets.sizes > 1))
    settled = (own >= 0) & (graph.incident.sum(left[: graph.n_edges] != 0) == 0)
    spare = left[own].clip(0, None if demands.repeats else 1).astype(np.int64)
    nodes = np.flatnonzero(settled & (spare > 0))
    kept = found.take((sets.sizes > 1) | ~settled[sets.members[sets.offsets[:-1]]])
    return _joined(kept, Sets.from_rows(nodes[:, None]), spare[nodes])


def _exchanged(
    scored: ScoredCandidates, found: Hypergraph, missed: np.ndarray, rng: np.random.Generator
) -> Hypergraph:
    """Return ``found`` after small random exchanges around the ``missed`` sums, if they help.

    This handles the last misses: a hub's count ties together too many hyperedges for an integer
    program.
    """
    demands, (known, p) = Demands.of(scored), scored.known()
    small = demands.allowed(demands.graph.nodes_and_edges())
    pool = Sets.concatenate([found.hyperedges, known.take(p > _LIKELY), small]).unique()[0]
    p = probabilities_of(pool, scored).clip(UNPROPOSED, 1 - UNPROPOSED)
    start = np.pad(found.occurrences, (0, len(pool) - len(found)))
    offered = demands.around(missed) @ demands.matrix(pool) > 0
    counts = next(exchanged(demands, pool, p, start, pool.isin(scored.certain), rng, offered))
    anew = Hypergraph(pool, found.labels, counts).take(counts > 0)
    return min(found, anew, key=lambda groups: np.abs(demands.left(groups)).sum())


def _worth_mending(projection: Projection, demands: Demands, missed: np.ndarray) -> np.ndarray:
    """Return a mask of the sums to repair: those in pieces of the graph that few answers fit.

    A piece is a set of maximal cliques connected by shared edges. Countless answers fit the integer
    weights of a large piece, and the current result is a better guess than any one of them.
    Fractional weights leave far fewer, and so do other totals in a piece that is nearly met.
    """
    graph = projection.graph
    if graph.kind == FRACTIONAL or not missed.any():
        return np.ones(len(missed), bool)
    piece = linked_pieces(projection.cliques_of_edge.matrix(len(projection.cliques)))[0]
    sizes, misses = np.bincount(piece), np.bincount(piece, missed[: graph.n_edges])
    nearly = (misses <= (1 - _NEARLY_MET) * sizes) & demands.beyond_edges
    dense = ((sizes > _SMALL) & ~nearly)[piece]
    return ~demands.around(np.pad(dense, (0, len(missed) - len(dense))))


def _within(demands: Demands, found: Hypergraph, missed: np.ndarray, reach: int) -> np.ndarray:
    """Return a mask of the hyperedges to free: those within ``reach`` of a missed sum.

    Reach 1 is the hyperedges on a missed sum, reach 2 adds those that share an edge with one of
    them, and so on.
    """
    matrix = demands.matrix(found.hyperedges)
    on_edges = matrix[: demands.graph.n_edges]
    free = missed @ matrix > 0
    for _ in range(reach - 1):
        free |= (on_edges @ free > 0) @ on_edges > 0
    if demands.graph.n_edges <= _SMALL and reach == _REACHES[-1]:
        free[:] = True
    return free | found.hyperedges.isin(demands.singles(demands.around(matrix @ free + missed > 0)))


def _chosen_anew(
    scored: ScoredCandidates,
    demands: Demands,
    found: Hypergraph,
    free: np.ndarray,
    excused: np.ndarray,
    work: Work,
    rng: np.random.Generator,
) -> Hypergraph:
    """Return ``found`` with the ``free`` hyperedges replaced, in each piece where that helps.

    A replacement is kept only if it fits the sums of its connected piece better.

    Args:
        excused: for each sum, the amount that may stay unmet.
    """
    staying = np.where(free, found.hyperedges.isin(scored.certain), found.occurrences)
    kept = replace(found, counts=staying).take(staying > 0)
    left = demands.left(kept) - excused
    pool = _pool(scored, demands, found.hyperedges.take(free), left, rng)
    pool = pool if demands.repeats else pool.take(~pool.isin(kept.hyperedges))
    if not len(pool):
        return found
    costs = -logit(probabilities_of(pool, scored).clip(UNPROPOSED, 1 - UNPROPOSED))
    now = np.append(found.occurrences - staying, 0)[pool.positions_in(found.hyperedges)]
    most = np.where(demands.repeats & (costs >= _REPEAT_COST), np.inf, 1)
    # A likely clique earns its reward once. Its further occurrences are a column of their own.
    twice = np.flatnonzero(demands.repeats & (costs < _REPEAT_COST))
    cliques = np.append(np.arange(len(pool)), twice)
    matrix = demands.matrix(pool)[:, cliques]
    rows = np.flatnonzero(matrix.count_nonzero(axis=1))
    program = Program(
        matrix[rows],
        left[rows],
        demands.slack[rows],
        np.append(costs, np.full(len(twice), _REPEAT_COST)),
        np.append(most, np.full(len(twice), np.inf)),
    )
    old = np.append(now, np.zeros(len(twice)))
    new = np.rint(program.solve(work=work, start=old))
    new = np.where(np.isnan(new), old, new)
    of_row, of_column = program.pieces
    gain = np.bincount(of_row, program.fines(old) - program.fines(new), of_column.max() + 1)
    counts = np.bincount(cliques, np.where(gain[of_column] > 0, new, old)).astype(np.int64)
    return _joined(kept, pool.take(counts > 0), counts[counts > 0]).distinct()


def _pool(
    scored: ScoredCandidates,
    demands: Demands,
    freed: Sets,
    left: np.ndarray,
    rng: np.random.Generator,
) -> Sets:
    """Return the sets that may replace the ``freed`` hyperedges, given what is ``left`` to meet.

    They are the freed hyperedges, the maximal cliques of the edges with weight left, and the
    probable candidates and smaller cliques that exceed no sum. All satisfy the rules.
    """
    graph, edges = demands.remainder(left)
    maximal = Projection.of(graph, rng, _MOST_CLIQUES).cliques
    maximal = maximal.take(maximal.sizes > 1)
    known, p = scored.known()
    likely = known.take((p > _LIKELY) & (known.sizes > 1))
    if demands.graph.weights is not None:  # a node with no weight left can be in no more of them
        likely = likely.take(likely.sum(graph.degrees == 0) == 0)
    parts = [likely, maximal.subsets(MOST_SUBSETS), Sets.from_rows(graph.edges)]
    if split := scored.candidates.projection.split:
        parts += [split(graph, rng) for _ in range(_SPLITS)]
    if graph.kind == FRACTIONAL:
        parts.append(fitting_cliques(graph, demands.slack[edges], 2, rng))
    parts += [demands.singles(left > 0), allowed_parts(scored.candidates.projection, maximal)]
    some = Sets.concatenate(parts).unique()[0]
    matrix = demands.matrix(some)
    matrix.data = (matrix.data > (left + demands.slack)[matrix.indices]).astype(float)
    fitting = some.take(matrix.sum(axis=0) == 0)
    return demands.allowed(Sets.concatenate([freed, maximal, fitting]).unique()[0])


def _joined(found: Hypergraph, more: Sets, counts: np.ndarray) -> Hypergraph:
    sets = Sets.concatenate([found.hyperedges, more])
    return Hypergraph(sets, found.labels, np.append(found.occurrences, counts))
