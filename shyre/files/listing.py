"""From the edges as a file lists them to a graph: directions, self-loops, repeats and weights."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shyre.files.edge_weights import judged, plain_kind, weighted, with_diagonal, with_listed_counts
from shyre.files.input import Input, counted
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.files.timed_rows import TimedRows
from shyre.hypergraphs import Graph
from shyre.hypergraphs.sets import stable_order
from shyre.weights import AUTO, CONFIDENCE, COUNTS, NONE, NORMALIZED, SUMS, kind_after_reading


@dataclass(frozen=True, eq=False)
class Listing:
    """The edges as a file lists them, still with any repeats, directions and self-loops.

    Attributes:
        pairs: ``(rows, 2)``, the two nodes of each listed edge, as positions in ``labels``.
        weights: each row's weight as text, if the file has any.
        matrix: whether the rows are a matrix's entries, so that self-loops are its diagonal.
        timed: the rows that have a time, if any do.
        node_counts: for each node, the number of groups that the file says it is in.
        data: all that a graph file or object says of the edges, as a list for each name.
        lines: the line of each row, or 0.
        undirected: whether the source says that its edges have no direction.
        sent: whether the rows are clearly of sender, recipient and time.
        counted: whether the weight column's name means counts, or None if it does not tell.
    """

    pairs: np.ndarray
    labels: list[str]
    weights: Column | None = None
    directed: bool = False
    matrix: bool = False
    timed: TimedRows | None = None
    node_counts: Column | None = None
    data: Mapping[Any, list[Any]] | None = None
    lines: np.ndarray | None = None
    undirected: bool = False
    sent: bool = False
    counted: bool | None = None


def to_graph(
    source: Input, listing: Listing, multiplicity: bool, weights: str | None = None
) -> Graph:
    """Build the undirected graph of a listing, and log what is left out.

    ``weights`` is the kind of weights to read, as for ``read_graph``. Repeated rows become one
    edge, and self-loops are dropped unless they are a matrix's diagonal of node counts.
    """
    kind = weights if weights == NORMALIZED else kind_after_reading(weights, multiplicity)
    listing = without_zeros(source, listing, kind)
    proper = listing.pairs[:, 0] != listing.pairs[:, 1]
    pairs = listing.pairs if proper.all() else listing.pairs.compress(proper, axis=0)
    graph, column = Graph.from_pairs(pairs, listing.labels), listing.weights
    column = column and column.take(proper)
    mirrored = repeated = 0
    if kind or column or graph.n_edges < len(pairs):
        # For each row its edge and direction, as 2 * edge + (0 or 1).
        keys = np.minimum(*pairs.T) * np.int64(graph.n_nodes) + np.maximum(*pairs.T)
        order, slots = stable_order(keys), np.empty(len(keys), np.int64)
        slots[order] = 2 * np.cumsum(np.diff(np.sort(keys), prepend=-1) > 0) - 2
        slots += pairs[:, 0] > pairs[:, 1]
        del keys, order
        rows = np.bincount(slots, minlength=2 * graph.n_edges).reshape(-1, 2)
        mirrored, repeated = (
            int(np.logical_and(*rows.T).sum()),
            int((np.maximum(*rows.T) > 1).sum()),
        )
        if weights == AUTO and column and listing.counted is not False:
            timeless = listing.timed is None
            kind = plain_kind(source, graph, column, slots, rows, timeless, listing.counted)
        if kind:
            graph = weighted(source, graph, kind, column, slots, rows)
        elif column:
            advice, least = judged(graph, column, slots, rows, listing.counted)
            graph = replace(graph, cut_at=least if listing.counted is not False else None)
            if weights != NONE:
                source.note(f"weights are ignored; {advice}")
        elif repeated and listing.timed is None and weights != NONE:
            many = counted(repeated, "pair")
            source.note(f"repeated rows of {many} count once; --weights repeats counts them")
    if listing.directed or listing.sent or (mirrored and not listing.matrix):
        both = f" ({counted(mirrored, 'pair')} listed in both directions)" if mirrored else ""
        flag = "--projection star, biclique or line finds directed groups"
        source.note(f"directed edges are read as undirected{both}; {flag}")
    summed = kind in (*SUMS, NORMALIZED)
    if summed and listing.node_counts:
        every = np.arange(graph.n_nodes)
        graph = with_listed_counts(source, graph, every, listing.node_counts, "the nodes' weight")
    if loops := len(proper) - len(pairs):
        # A matrix that was written as a list has one self-loop for each node.
        looped = listing.pairs[~proper, 0]
        stacked = loops == graph.n_nodes == len(np.unique(looped))
        if summed and (listing.matrix or (stacked and not listing.timed)) and listing.weights:
            graph = with_diagonal(source, graph, looped, listing.weights.take(~proper))
        if graph.node_counts is None:
            source.note(f"dropped {counted(loops, 'self-loop')}")
    if listing.timed is not None and kind not in (CONFIDENCE, NORMALIZED):
        graph = replace(graph, timeline=listing.timed.timeline(kind))
    return graph.uncounted() if weights == NONE else graph


def without_zeros(source: Input, listing: Listing, kind: str | None) -> Listing:
    """Return the listing without the rows whose weight is 0. Their nodes stay.

    This applies even if weights are not read. A column of only zeros drops nothing, unless ``kind``
    asks for weights other than counts.
    """
    column = listing.weights
    if column is None:
        return listing
    what = "confidence" if kind == CONFIDENCE else "weight"
    if kind not in (None, *COUNTS):
        advice = "; shift the scores, or leave out the edges that they speak against"
        cause = f"the {what} {{}} is negative{advice * (kind == CONFIDENCE)}"
        column.refuse(source, numbers.floats(source, column, what) < 0, cause)
    zeros = numbers.are_zero(column)
    if not zeros.any() or (zeros.all() and kind in (None, *COUNTS)):  # then they are no weights
        return listing
    source.note(f"read {counted(int(zeros.sum()), 'row')} with the {what} 0 as no edge")
    timed = listing.timed
    if timed and timed.weights:
        timed = timed.take(~numbers.are_zero(timed.weights))
    return replace(listing, pairs=listing.pairs[~zeros], weights=column.take(~zeros), timed=timed)
