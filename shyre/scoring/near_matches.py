"""Near matches between groups, after Nepusz, Yu and Paccanaro (Nature Methods 2012).

The *overlap* of two sets is ``|A ∩ B|² / (|A| |B|)``.
"""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.linked import linked_pieces
from shyre.hypergraphs.sets import offsets_of
from shyre.kernels import spans
from shyre.progress import log
from shyre.scoring.metrics import comparable, ratio

SMALLEST, LARGEST = 3, 100
MATCH = 0.2
NEAR_SCORES = ("matching_f1", "mmr", "near_precision", "near_recall")
_CHUNK_COST, _MOST_COST, _MATCHED_ROWS = 5_000_000, 500_000_000, 1000


class NoGroupsError(ShyreError):
    """None of the groups can be looked for in the graph."""


def references(groups: Hypergraph, nodes: Sequence[Hashable] | None = None) -> Hypergraph:
    """Return the distinct groups that can be looked for among ``nodes``, restricted to those.

    A group is kept if 3 to 100 of its members, and at least half of them, are among ``nodes``. By
    default ``nodes`` are all the hypergraph's own.
    """
    nodes = groups.labels if nodes is None else nodes
    whole = groups.over(nodes).hyperedges
    cut = whole.keep_members(whole.members < len(nodes))
    kept = (cut.sizes >= SMALLEST) & (cut.sizes <= LARGEST) & (2 * cut.sizes >= whole.sizes)
    return Hypergraph(cut.take(kept).unique()[0], nodes)


def cut_to(groups: Hypergraph, graph: Graph) -> Hypergraph:
    """Return the :func:`references` among the graph's nodes, and log what that leaves out.

    Raises:
        NoGroupsError: if no group is left.
    """
    whole, nodes = groups.distinct().compact(), set(graph.labels)
    kept, strange = references(whole, graph.labels), [n for n in whole.labels if n not in nodes]
    rule = f"{SMALLEST} to {LARGEST} members, and at least half of all, in the graph"
    hint = f"; {len(strange):,} members are not in it, such as {strange[0]!r}" if strange else ""
    if not len(kept):
        raise NoGroupsError(f"no group has {rule}{hint}")
    if len(kept) < len(whole) or strange:
        log.info(f"{len(kept):,} of the {len(whole):,} groups are used: those with {rule}{hint}")
    return kept


def overlaps(some: Sets, others: Sets, above: float = 0.0) -> csr_array:
    """Return the sparse ``(len(some), len(others))`` matrix of the overlaps over ``above``."""
    universe = max(some.members.max(initial=0), others.members.max(initial=0)) + 1
    rows, columns = some.matrix(universe), others.matrix(universe).T.tocsr()
    costs, parts = some.sum(others.degrees(universe)), []
    if costs.sum() > _MOST_COST:
        raise LimitError(f"over {_MOST_COST:,} pairs of groups share a node")
    for start, stop in spans(costs, _CHUNK_COST):
        part = rows[start:stop] @ columns
        sizes = np.repeat(some.sizes[start:stop], np.diff(part.indptr)) * others.sizes[part.indices]
        part.data = part.data**2 / sizes
        part.data[part.data <= above] = 0
        part.eliminate_zeros()
        parts.append(part)
    return vstack(parts, "csr")


def nearest(some: Sets, others: Sets) -> tuple[np.ndarray, np.ndarray]:
    """Find, for each of ``some``, the set of ``others`` that overlaps it most.

    Returns:
        The position of that set, or -1 if none shares a node, and the overlap with it.
    """
    table = overlaps(some, others)
    rows = Sets(np.arange(table.nnz), table.indptr)
    first = rows.ranks(table.data) == 0
    positions, best = np.full(len(some), -1), np.zeros(len(some))
    positions[rows.sizes > 0], best[rows.sizes > 0] = table.indices[first], table.data[first]
    return positions, best


def near_scores(predicted: Any, truth: Any, overlap: float = 0.25) -> dict[str, float]:
    """Score groups that match only in part, as is usual for protein complexes.

    The predictions of three or more nodes are compared with the *references*, which are the true
    groups of 3 to 100. The overlap of two groups is ``|A ∩ B|² / (|A| |B|)``. ``W`` is the total
    overlap of the best one-to-one matching, among the pairs whose overlap is over 0.2.

    Args:
        predicted: a result, or any hypergraph that ``Reconstructor.fit`` takes.
        truth: the true hyperedges, in any of the same forms.
        overlap: the least that counts as a match in ``near_precision`` and ``near_recall``.

    Returns:
        Scores from 0 to 1 by name, or an empty dict if there are no references. ``matching_f1`` is
        ``2 W`` over the number of references and predictions. ``mmr`` is ``W`` over the number of
        references, so false predictions cost it nothing. ``near_precision`` and ``near_recall``
        are the shares of predictions and of references that have a match.

    >>> near_scores(Hypergraph.of(["abcd", "xyz"]), Hypergraph.of(["abc"]))
    {'matching_f1': 0.5, 'mmr': 0.75, 'near_precision': 0.5, 'near_recall': 1.0}
    """
    predicted, truth = comparable(predicted, truth)
    true = references(truth).hyperedges
    taken = predicted.over(truth.labels).hyperedges.unique()[0]
    taken = taken.take(taken.sizes >= SMALLEST)
    if not len(true):
        return {}
    table = overlaps(true, taken, min(MATCH, overlap / 2))
    near = table >= overlap
    weight = _heaviest_matching(table.multiply(table > MATCH).tocsr())
    return {
        "matching_f1": ratio(2 * weight, len(true) + len(taken)),
        "mmr": ratio(weight, len(true)),
        "near_precision": ratio((near.sum(axis=0) > 0).sum(), len(taken), empty=0),
        "near_recall": ratio((near.sum(axis=1) > 0).sum(), len(true)),
    }


def _heaviest_matching(table: csr_array) -> float:
    """Return the total weight of the maximum-weight matching of the table's rows and columns.

    It solves a few connected components at a time, since SciPy's time grows with the square of the
    rows.
    """
    table.eliminate_zeros()
    piece = linked_pieces(table)[0]
    alone = np.bincount(piece)[piece] == 1  # a row with no rival takes its best
    unrivalled = table[alone]
    total = float(unrivalled.max(axis=1).sum()) if unrivalled.nnz else 0.0
    table, piece = table[~alone], piece[~alone]
    order, sizes = np.argsort(piece, kind="stable"), np.bincount(piece)
    offsets = offsets_of(sizes)
    for start, stop in spans(sizes, _MATCHED_ROWS):
        part = table[order[offsets[start] : offsets[stop]]]
        used, columns = np.unique(part.indices, return_inverse=True)
        if len(used):
            total += _matched(csr_array((part.data, columns.astype(np.int32), part.indptr)))
    return total


def _matched(table: csr_array) -> float:
    """Return the weight of the table's maximum-weight matching. The table is changed in place.

    SciPy matches every row, so each gets a column of its own that stands for no match.
    """
    table.data += 1
    padded = hstack([table, eye_array(table.shape[0])], "csr")
    rows, columns = min_weight_full_bipartite_matching(padded, maximize=True)
    return float((padded[rows, columns] - 1).sum())
