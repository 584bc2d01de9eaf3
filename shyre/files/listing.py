"""From the edges as a file lists them to a graph: directions, self-loops, repeats and weights."""

from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shyre.files.edge_weights import judged, weighted, with_diagonal, with_listed_counts
from shyre.files.input import Input, counted, quoted
from shyre.files.tables import names, numbers
from shyre.files.tables.sheet import record_columns
from shyre.files.tables.table import Column
from shyre.files.timed_rows import TimedRows
from shyre.hypergraphs import Graph, Hypergraph
from shyre.weights import CONFIDENCE, COUNTS, NORMALIZED, SUMS, kind_of

Entry = tuple[int, str]
SECOND_MODE = ("1", "1.0", "true", "True")
"""The values of ``bipartite`` that mark a node as a group."""


@dataclass(frozen=True, eq=False)
class Listing:
    """One row of ``pairs`` for each listed edge, and its weight as text if the file has any.

    Attributes:
        matrix: whether the rows are a matrix's entries, so that self-loops are its diagonal.
        timed: the rows that have a time, if any do.
        node_counts: for each node, the number of groups that the file says it is in.
        data: all that a graph file or object says of the edges, as a list for each name.
        lines: the line of each row, or 0.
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


def are_made_up(ids: Iterable[str]) -> bool:
    """Whether these ids only number the nodes, which then go by their labels."""
    return all(key.removeprefix("n").isdecimal() for key in ids)


class Collector:
    """Gathers a :class:`Listing` from a format that declares nodes by id."""

    def __init__(self, source: Input) -> None:
        self.source = source
        self.directed = self.matrix = False
        self.names: dict[str, str | None] = {}
        self._ids: dict[str, int] = {}
        self._weights = {"": 0}
        self._rows = array("i")
        self._data: list[Mapping[str, Any]] = []

    def node(self, key: str | None, name: str | None, line: int) -> None:
        if not key:
            raise self.source.error("a node has no id", line)
        if key in self.names:
            raise self.source.error(f"the node {quoted(key)} is declared twice", line)
        self.names[key] = name
        self.mention(key)

    def mention(self, key: str) -> int:
        """Return the number of the node with this id, adding it if it is new."""
        return self._ids.setdefault(key, len(self._ids))

    def edge(self, one: str | None, other: str | None, weight: str | None, line: int) -> None:
        if not one or not other:
            raise self.source.error("an edge lacks its source or its target", line)
        cell = self._weights.setdefault((weight or "").strip(), len(self._weights))
        self._rows.extend((self.mention(one), self.mention(other), cell, line))

    def record(
        self, one: str | None, other: str | None, data: Mapping[str, Any], line: int
    ) -> None:
        """Add an edge with named values. The weight and the times are later found among them."""
        self.edge(one, other, None, line)
        self._data.append(data)

    def add_matrix(self, entries: list[Entry], rows: list[str], columns: list[str]) -> None:
        """Add an edge for each entry other than 0, of one matrix or of several in succession.

        Args:
            entries: the line and the text of each, row after row.
            rows, columns: the ids of their nodes.
        """
        self.matrix = True
        for index, (line, text) in enumerate(entries):
            if not numbers.is_number(text):
                raise self.source.error(f"the entry {quoted(text)} is not a number", line)
            if float(text.replace(",", ".")):
                row, column = divmod(index, len(columns))
                self.edge(rows[row % len(rows)], columns[column], text, line)

    def listing(self, default_weight: str = "") -> Listing:
        """Nodes go by their names if that tells them apart, and otherwise by id."""
        rows, labels = self._checked_rows(), self._labels(list(self._ids))
        texts, cells = [*self._weights, default_weight], rows[:, 2]
        data = record_columns(self._data)
        header = [name * all(np.isscalar(v) or v is None for v in data[name]) for name in data]
        if (at := names.weight_column(header)) is not None:
            name = list(data)[at]
            data[name] = [default_weight if v in (None, "") else str(v).strip() for v in data[name]]
            column = Column.of(data[name])
            texts, cells = [*column.texts, default_weight], column.cells
        filled = np.where(cells == 0, len(texts) - 1, cells) if default_weight else cells
        weights = Column(filled, texts, rows[:, 3]) if cells.any() else None
        found = Listing(rows[:, :2], labels, weights, self.directed, self.matrix)
        return replace(found, data=data, lines=rows[:, 3])

    def two_mode(self, groups: Sequence[str]) -> tuple[Hypergraph, list[str]]:
        """The hypergraph in which these nodes stand for the groups, and those that have members."""
        rows, keys = self._checked_rows(), list(self._ids)
        number = np.full(len(keys), -1)
        number[[self._ids[key] for key in groups]] = np.arange(len(groups))
        ends = number[rows[:, :2]]
        if (within := (ends >= 0).sum(axis=1) != 1).any():
            cause = "an edge joins two nodes of one mode, so this is no two-mode network"
            raise self.source.error(cause, int(rows[within, 3][0]))
        labels = self._labels([key for key, n in zip(keys, number, strict=True) if n < 0])
        members = (np.cumsum(number < 0) - 1)[rows[:, :2][ends < 0]]
        used = [groups[n] for n in np.unique(ends.max(axis=1, initial=-1)).tolist()]
        return Hypergraph.from_memberships(ends.max(axis=1, initial=-1), members, labels), used

    def splits(self, groups: Collection[str]) -> bool:
        """Whether every edge joins one of these nodes to one of the others."""
        rows, chosen = self._checked_rows(), np.array([key in groups for key in self._ids], bool)
        return bool((chosen[rows[:, 0]] != chosen[rows[:, 1]]).all())

    def _checked_rows(self) -> np.ndarray:
        rows, keys = np.array(self._rows, np.int32).reshape(-1, 4), list(self._ids)
        if self.names and len(keys) > len(self.names):
            node = next(i for i, key in enumerate(keys) if key not in self.names)
            line = int(rows[(rows[:, :2] == node).any(axis=1), 3][0])
            raise self.source.error(f"an edge has the undeclared node {quoted(keys[node])}", line)
        return rows

    def _labels(self, keys: list[str]) -> list[str]:
        labels = [self.names.get(key) or key for key in keys]
        if len(set(labels)) == len(labels):
            return labels
        self.source.note("some nodes share a label, so all go by their ids")
        return keys


def to_graph(
    source: Input, listing: Listing, multiplicity: bool, weights: str | None = None
) -> Graph:
    """The undirected graph with the ``weights`` of that kind, and a note on what it leaves out."""
    kind = weights if weights == NORMALIZED else kind_of(weights, multiplicity)
    listing = without_zeros(source, listing, kind)
    proper = listing.pairs[:, 0] != listing.pairs[:, 1]
    pairs = listing.pairs if proper.all() else listing.pairs[proper]
    graph, column = Graph.from_pairs(pairs, listing.labels), listing.weights
    column = column and column.take(proper)
    mirrored = repeated = 0
    if kind or column or graph.n_edges < len(pairs):
        # For each row its edge and direction, as 2 * edge + (0 or 1).
        keys = pairs.min(axis=1).astype(np.int64) << 32 | pairs.max(axis=1)
        slots = 2 * np.unique(keys, return_inverse=True)[1] + (pairs[:, 0] > pairs[:, 1])
        rows = np.bincount(slots, minlength=2 * graph.n_edges).reshape(-1, 2)
        mirrored, repeated = int(rows.all(axis=1).sum()), int((rows.max(axis=1) > 1).sum())
        if kind:
            graph = weighted(source, graph, kind, column, slots, rows)
        elif column:
            advice, least = judged(graph, column, slots, rows)
            graph = replace(graph, cut_at=least)
            source.note(f"weights are ignored; {advice}")
        elif repeated and listing.timed is None:
            many = counted(repeated, "pair")
            source.note(f"repeated rows of {many} count once; --weights repeats counts them")
    if listing.directed or (mirrored and not listing.matrix):
        both = f" ({counted(mirrored, 'pair')} listed in both directions)" if mirrored else ""
        source.note(f"directed edges are read as undirected{both}")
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
    return graph


def without_zeros(source: Input, listing: Listing, kind: str | None) -> Listing:
    """Less the rows whose weight is 0, even if weights are not read. Their nodes stay."""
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
