"""Reading edge weights from a column of text, and node counts from a matrix's diagonal.

A file may list an edge in several rows and in either direction, so the functions share two arrays.
``slots`` has ``2 · edge + direction`` for each row, where the direction is 0 or 1. ``rows``, of
shape ``(edges, 2)``, has the number of rows for each edge and direction.
"""

from dataclasses import replace

import numpy as np

from shyre.errors import FileError, ShyreError
from shyre.files import limits
from shyre.files.input import Input, counted, quoted
from shyre.files.normalized import seem_normalized, with_counts_recovered
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.files.tables.time_column import are_moments
from shyre.hypergraphs import Graph
from shyre.hypergraphs.plausible import least_node_counts, likeliest_kind
from shyre.hypergraphs.unasked import are_counts, are_fractions, kind_of_sums
from shyre.weights import CONFIDENCE, COUNTS, FRACTIONAL, MULTIPLICITY, NORMALIZED, REPEATS

_WORDS = {
    MULTIPLICITY: "counts of distinct groups",
    REPEATS: "counts of groups that recur",
    FRACTIONAL: "fractional counts",
    CONFIDENCE: "confidences",
}
QUIET = Input("", b"", quiet=True)


def weighted(
    source: Input,
    graph: Graph,
    kind: str,
    column: Column | None,
    slots: np.ndarray,
    rows: np.ndarray,
) -> Graph:
    """Return the graph with ``column`` read as weights of this ``kind``.

    Counts and fractions add up over a pair's rows, and of its confidences the highest is kept.
    Without a column, each row counts as 1.
    """
    if column is None and len(rows) and (kind not in COUNTS or rows.max() == 1):
        name = "name their column as the third of --columns"
        if kind == CONFIDENCE:
            source.warn(f"has no confidences, so all edges count alike; if it has, {name}")
            return graph
        if kind not in COUNTS:
            raise source.error(f"has no weight column; {name}, or leave out --weights")
        mirror = " (a pair listed once in each direction is one edge)" * int(rows.all(1).any())
        raise source.error(
            f"has no multiplicities: there is no weight column and no pair repeats{mirror}; "
            "name a column of counts as the third of --columns, or leave out --weights"
        )
    if kind in COUNTS:
        values = None if column is None else _counts(source, graph, column, slots, rows)
        sums = totals(source, values, slots, rows)
        limits.check_limit(
            source.path, "a pair's total count", sums.max(initial=0), limits.MAX_COUNT
        )
        return replace(graph, weights=sums.astype(np.int64))
    values = np.zeros(0) if column is None else numbers.floats(source, column, "weight")
    if kind == FRACTIONAL:
        if column is not None:
            cause = f"the weight {{}} is over the limit of {limits.MAX_COUNT:,}"
            column.refuse(source, values > limits.MAX_COUNT, cause)
        return replace(graph, weights=totals(source, values, slots, rows), kind=kind)
    best = np.zeros(graph.n_edges)
    np.maximum.at(best, slots // 2, values)
    if kind == NORMALIZED and column is not None:
        cause = "the weight {} is not the one that another row gives the same pair"
        column.refuse(source, values != best[slots // 2], cause)
    if differing := len(np.unique(slots[values != best[slots // 2]] // 2)):
        source.note(
            f"kept the highest confidence of {counted(differing, 'pair')} listed more than once"
        )
    return replace(graph, weights=best, kind=kind)


def plain_kind(
    source: Input,
    graph: Graph,
    column: Column,
    slots: np.ndarray,
    rows: np.ndarray,
    timeless: bool,
    named: bool | None,
) -> str | None:
    """Return the kind of the weights if they are clearly counts or fractions, and otherwise None.

    This is how ``--weights auto`` decides. It logs the kind that it finds.

    Args:
        timeless: whether the rows have no times, so that their sums are judged in their place.
        named: whether the column's name says that they are counts.
    """
    try:
        values = numbers.floats(QUIET, column, "weight")
    except FileError:
        return None
    if not len(values) or values.min() <= 0 or (values == 1).all():
        return None
    sums = totals(QUIET, values, slots, rows)
    if sums.max() > limits.MAX_COUNT or are_moments(values):
        return None
    if (values % 1).any():
        kind = FRACTIONAL
        plain = not graph.ends and are_fractions(replace(graph, weights=sums, kind=kind))
    else:
        graph = replace(graph, weights=sums.astype(np.int64))
        plain = bool(named) or are_counts(graph, sums if timeless else values)
        kind = kind_of_sums(graph) if plain and timeless else REPEATS
    if plain:
        said = f"the weights are read as {_WORDS[kind]}, as with --weights {kind}"
        source.note(f"{said}; --weights none ignores them")
    return kind if plain else None


def advice_on(graph: Graph, column: Column, slots: np.ndarray, rows: np.ndarray) -> str:
    """Return advice for a message: what the weights look like, and which flag reads them."""
    return judged(graph, column, slots, rows)[0]


def judged(
    graph: Graph, column: Column, slots: np.ndarray, rows: np.ndarray, named: bool | None = None
) -> tuple[str, int | None]:
    """Guess what kind the weights are, without putting them on the graph.

    Args:
        named: False if the column's name says that they are no counts.

    Returns:
        Advice for a message, on what they look like and which flag reads them; and the least weight
        of an edge if they look like counts and that is over 1, or else None.
    """
    try:
        values = numbers.floats(QUIET, column, "weight")
    except FileError:
        return "they are not all plain numbers, so --weights cannot read them", None
    if values.min(initial=0) < 0 or not values.any():
        return "they are not all positive, so --weights cannot read them", None
    if are_moments(values):
        return "they look like times, which --time reads if it is given their column", None
    sums = totals(QUIET, values.clip(max=limits.MAX_COUNT), slots, rows)
    edges = graph.edges
    if not sums.all():
        edges, sums = edges[sums > 0], sums[sums > 0]
    summed = Graph(edges, graph.labels, sums, kind=FRACTIONAL)
    kind, least = likeliest_kind(summed), int(sums.min())
    advice = f"they look like {_WORDS[kind]}, which --weights {kind} reads"
    if kind in COUNTS and sums.max() > 1 and (named is False or not are_counts(summed, sums)):
        advice = f"if they are {_WORDS[kind]}, --weights {kind} reads them"
    if kind == CONFIDENCE and sums.max() <= 1:
        divided = (
            "counts divided by node counts, which --weights normalized reads with --node-counts"
        )
        advice = f"they look like {divided}"
        if not seem_normalized(sums):
            advice = f"they may be {divided}; only if they were measured, use --weights confidence"
    return advice, least if kind in COUNTS and least > 1 else None


def with_diagonal(source: Input, graph: Graph, nodes: np.ndarray, column: Column) -> Graph:
    """Return the graph with a matrix's diagonal as its node counts, if the values fit.

    ``nodes`` and ``column`` have the node and the text of each diagonal entry. The graph is
    unchanged if they are all 1, or if any is a fraction, over the limit, or too low for the
    weights.
    """
    counts = np.bincount(nodes, numbers.floats(source, column, "entry"), graph.n_nodes)
    if (counts == 1).all() or (counts % 1).any() or counts.max() > limits.MAX_COUNT:
        return graph  # as in a matrix of similarities
    return with_listed_counts(source, graph, nodes, column, "the diagonal")


def with_listed_counts(
    source: Input, graph: Graph, nodes: np.ndarray, column: Column, what: str
) -> Graph:
    """Return the graph with ``column`` as the node counts of ``nodes``.

    If a count is too low for its node's edge weights, warn and return the graph unchanged. ``what``
    says in messages where the counts came from, such as ``"the diagonal"``.
    """
    values = numbers.floats(source, column, "count")
    numbers.counts(source, column.take(values > 0), "count", ", or 0")
    column.refuse(source, values < 0, "the count {} is negative")
    counts = np.bincount(nodes, values, graph.n_nodes)
    if graph.kind != NORMALIZED and (low := counts < least_node_counts(graph)).any():
        node = int(low.argmax())
        source.warn(
            f"{what} is not read as node counts: {quoted(graph.labels[node])} has "
            f"{counts[node]:g} there, which is less than its weights need"
        )
        return graph
    source.note(f"{what} is read as the number of groups that each node is in")
    return replace(graph, node_counts=counts.astype(np.int64))


def denormalized(source: Input, graph: Graph) -> Graph:
    """Return the graph with normalized weights turned back into counts, using its node counts."""
    if graph.node_counts is None:
        raise source.error(
            "--weights normalized needs the number of groups that each node is in: give a table of "
            "them or a map file with --node-counts, or have them on a matrix's diagonal"
        )
    try:
        graph, formula = with_counts_recovered(graph)
    except ShyreError as error:
        raise source.error(str(error)) from None
    source.note(f"the weights are turned back into counts c, from {formula}")
    return graph


def _counts(
    source: Input, graph: Graph, column: Column, slots: np.ndarray, rows: np.ndarray
) -> np.ndarray:
    try:
        return numbers.counts(source, column, "weight", " to be a count")
    except FileError as error:
        advice = "leave out --weights to ignore the weights"
        if "is a fraction" in error.cause:
            advice = advice_on(graph, column, slots, rows)
        raise FileError(error.path, f"{error.cause}; {advice}", error.line) from None


def totals(
    source: Input, values: np.ndarray | None, slots: np.ndarray, rows: np.ndarray
) -> np.ndarray:
    """Return each edge's total: the sum of ``values`` over its rows, or with None their number.

    Two directions with equal sums are one edge listed twice, and count once, if each has a single
    row or if every edge is mirrored in this way.
    """
    sums = np.bincount(slots, values, rows.size).astype(float, copy=False).reshape(-1, 2)
    both = np.flatnonzero(np.logical_and(*rows.T))  # the edges that are listed in both directions
    equal = np.isclose(sums[both, 0], sums[both, 1], rtol=1e-12, atol=0)
    mirrored = equal.all() and rows[both].sum() == rows.sum()
    once = both if mirrored else both[equal & (rows[both] == 1).all(axis=1)]
    sums[once, 1] = 0
    added = 0 if source.quiet else (np.add(*rows.T) > 1).sum() - (rows[once] == 1).all(1).sum()
    if added:
        what = "rows" if values is None else "weights"
        source.note(f"added up the {what} of {counted(int(added), 'pair')} listed more than once")
    return np.add(*sums.T)
