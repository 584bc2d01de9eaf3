"""The paper's two errors: Error I comes of nesting, and Error II of non-conformity."""

from typing import Any

import numpy as np

from shyre.hypergraphs import Graph, Sets
from shyre.hypergraphs.containment import Containment
from shyre.scoring.metrics import comparable, ratio

_CHUNK = 1 << 16


def error_split(predicted: Any, truth: Any) -> dict[str, float]:
    """Split a method's mistakes by whether taking the maximal cliques would make them too.

    No cliques are listed, so dense graphs need no clique limit.

    Args:
        predicted: a result, or any hypergraph that ``Reconstructor.fit`` takes.
        truth: the true hyperedges, in any of the same forms.

    Returns:
        Three shares of ``|predicted ∪ truth|`` by name, which add up to 1 − Jaccard. ``error_1`` is
        the missed hyperedges that lie inside another. ``error_2`` is the remaining mistakes that
        the maximal cliques make too, and ``other`` is those that they do not make.

    >>> error_split([{1, 2, 3}, {2, 3}], [{1, 2, 3}, {1, 2}, {4}])
    {'error_1': 0.25, 'error_2': 0.0, 'other': 0.5}
    """
    predicted, truth = comparable(predicted, truth)
    truth = truth.distinct().compact()
    true, taken = truth.hyperedges, predicted.over(truth.labels).distinct().hyperedges
    graph = truth.project()
    missed, false = true.take(~true.isin(taken)), taken.take(~taken.isin(true))
    nested = is_nested(missed, true, truth.n_nodes)
    first = nested.sum()
    second = (~is_maximal(missed.take(~nested), graph)).sum() + is_maximal(false, graph).sum()
    counts = {
        "error_1": first,
        "error_2": second,
        "other": len(missed) + len(false) - first - second,
    }
    return {kind: ratio(count, len(true) + len(false), 0.0) for kind, count in counts.items()}


def is_nested(some: Sets, hyperedges: Sets, n_nodes: int) -> np.ndarray:
    """Return for each set in ``some`` whether it lies inside another of the ``hyperedges``.

    The hyperedges must be distinct, and ``some`` must be among them.
    """
    index = Containment(hyperedges, hyperedges.transpose(n_nodes))
    nested = np.zeros(len(some), bool)
    for rows in _chunks(np.arange(len(some))):
        nested[rows] = index.supersets(some.take(rows)).sizes > 1
    return nested


def is_maximal(sets: Sets, graph: Graph) -> np.ndarray:
    """Return for each set whether it is a maximal clique of ``graph``.

    It is one if the intersection of its nodes' closed neighbourhoods is the set itself.
    """
    around = graph.neighbours
    members = np.insert(around.members, around.offsets[:-1], np.arange(graph.n_nodes))
    closed = Sets.from_sizes(members, around.sizes + 1)
    within = sets.members[sets.offsets[1:] - 1] < graph.n_nodes
    index, maximal = Containment(closed, closed), np.zeros(len(sets), bool)
    for rows in _chunks(np.flatnonzero(within)):
        some = sets.take(rows)
        common = index.supersets(some)
        maximal[rows] = (common.sizes == some.sizes) & (some.intersect(common).sizes == some.sizes)
    return maximal


def _chunks(rows: np.ndarray) -> list[np.ndarray]:
    # A set can have thousands of supersets, and only their number is kept.
    return [rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK)]
