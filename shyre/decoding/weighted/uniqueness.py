"""Whether a result is the only hypergraph that meets the weights."""

import numpy as np
from scipy.sparse import block_array, diags_array, eye_array

from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.highs import milp
from shyre.errors import LimitError
from shyre.hypergraphs import Hypergraph, Sets, maximal_cliques

_ROUNDS = 4
_MOST_CLIQUES = 3000
_SOLVED, _INFEASIBLE = 0, 2


def is_only_fit(demands: Demands, found: Hypergraph) -> bool | None:
    """Check whether ``found``, which meets every demand, is the only hypergraph that does.

    Single nodes that add to no sum leave no trace, so they are ignored.

    Returns:
        True or False, or None if the problem is too large to tell.
    """
    found = found.take(demands.matrix(found.hyperedges).count_nonzero(axis=0) > 0)
    forced = np.zeros(len(found), bool)
    for _ in range(_ROUNDS):
        forced |= _forced(demands, found, forced)
    left, rest = demands.left(found.take(forced)), found.take(~forced)
    if not (rest.hyperedges.sizes > 1).any():
        return True
    graph = demands.remainder(left)[0]
    try:
        maximal = maximal_cliques(graph, _MOST_CLIQUES) if graph.n_edges < _MOST_CLIQUES else None
    except LimitError:
        return None
    if maximal is None or (2.0 ** maximal.sizes.clip(max=60) - 2).sum() > _MOST_CLIQUES:
        return None
    others = [demands.allowed(maximal.subsets(_MOST_CLIQUES)), demands.singles(left > 0)]
    pool = Sets.concatenate([rest.hyperedges, *others]).unique()[0]
    return _has_no_rival(demands, pool, rest.occurrences, left)


def _forced(demands: Demands, found: Hypergraph, forced: np.ndarray) -> np.ndarray:
    """Return a mask of further hyperedges that every fit must have, given the ``forced`` ones.

    Such a hyperedge is the largest possible clique on an edge whose remaining weight allows no
    smaller one.
    """
    graph = demands.remainder(demands.left(found.take(forced)))[0]
    rows = np.flatnonzero(~forced)
    inside = graph.edges_within(found.hyperedges.take(rows))
    sizes = found.hyperedges.sizes[rows][inside.owners]
    sure = graph.common_neighbours[inside.members] + 2 == sizes
    assert graph.weights is not None
    # The next smaller clique would give 1 / (size − 2).
    light = graph.weights[inside.members] * (2 * sizes - 3) < 2 if graph.kind else False
    result = np.zeros(len(found), bool)
    result[rows[inside.owners[sure & ((sizes == 2) | light)]]] = True
    return result


def _has_no_rival(
    demands: Demands, pool: Sets, counts: np.ndarray, left: np.ndarray
) -> bool | None:
    """Return True if no other counts of ``pool`` meet the sums ``left``, or None if undecided.

    ``counts`` are those of the first sets of ``pool``. A rival has fewer of at least one of them,
    which is ``x + bound · z < count + bound`` with binary ``z`` and ``Σ z ≥ 1``.
    """
    matrix, taken = demands.matrix(pool), len(counts)
    rows = np.flatnonzero(matrix.count_nonzero(axis=1))
    bound = np.ceil(left.max() * pool.sizes.max()) if demands.repeats else 1.0
    constraints = block_array(
        [
            [matrix[rows], None],
            [eye_array(taken, len(pool)), diags_array(np.full(taken, bound))],
            [None, np.ones((1, taken))],
        ],
        format="csc",
    )
    low = np.concatenate([(left - demands.slack)[rows], np.zeros(taken), [1]])
    high = np.concatenate([(left + demands.slack)[rows], counts - 1 + bound, [taken]])
    status = milp(
        np.zeros(len(pool) + taken),
        integrality=1,
        bounds=(0, np.append(np.full(len(pool), bound), np.ones(taken))),
        constraints=(constraints, low, high),
        options={"node_limit": 100},
    ).status
    return {_INFEASIBLE: True, _SOLVED: False}.get(status)
