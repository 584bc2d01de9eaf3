"""Gathering the nodes and edges of formats such as GraphML, into a graph or a hypergraph.

A file with *two modes* is a bipartite graph whose second kind of node stands for hyperedges.
"""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.group_values import column_of, with_values
from shyre.files.input import Input, quoted
from shyre.files.listing import Listing
from shyre.files.tables import names, numbers
from shyre.files.tables.table import Column
from shyre.hypergraphs import Hypergraph

Entry = tuple[int, str]
SECOND_MODE = ("1", "1.0", "true", "True")
"""The values of ``bipartite`` that mark a node as a group."""


def are_made_up(ids: Iterable[str]) -> bool:
    """Return whether all ids are mere numbers, such as ``7`` or ``n7``, and so no real names."""
    return all(key.removeprefix("n").isdecimal() for key in ids)


class Collector:
    """Gathers the nodes and edges of a format that declares nodes by id.

    Attributes:
        groups: the nodes of a second mode, which stand for groups, each with its named values.
        two_modes: whether the file says that it has such a mode.
        default_weight: that of an edge which has none, if others have one.
    """

    def __init__(self, source: Input, default_weight: str = "") -> None:
        self.source, self.default_weight = source, default_weight
        self.directed = self.matrix = self.two_modes = False
        self.names: dict[str, str | None] = {}
        self.groups: dict[str, Mapping[str, str]] = {}
        self._ids: dict[str, int] = {}
        self._rows = array("i")
        self._data: dict[str, dict[int, Any]] = defaultdict(dict)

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

    def edge(self, one: str | None, other: str | None, weight: Any, line: int) -> None:
        """Add an edge between two node ids. ``weight`` may also be a dict of its attributes."""
        if not one or not other:
            raise self.source.error("an edge lacks its source or its target", line)
        for name, value in (weight if isinstance(weight, dict) else {"weight": weight}).items():
            if value not in (None, ""):
                self._data[name][len(self._rows) // 3] = value
        self._rows.extend((self.mention(one), self.mention(other), line))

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
        """Return the gathered edges, with ``default_weight`` for those that lack a weight.

        Nodes are labelled by their names if those are distinct, and otherwise by their ids.
        """
        rows, labels, weights = self._checked_rows(), self._labels(list(self._ids)), None
        data = {name: list(map(own.get, range(len(rows)))) for name, own in self._data.items()}
        if (at := names.weight_column(list(data))) is not None:
            name, default = list(data)[at], default_weight or self.default_weight
            texts = [default if value is None else str(value).strip() for value in data[name]]
            data[name], weights = [*texts], replace(Column.of(texts), lines=rows[:, 2])
        found = Listing(rows[:, :2], labels, weights, self.directed, self.matrix)
        return replace(found, data=data, lines=rows[:, 2])

    def two_mode(self, groups: Sequence[str]) -> tuple[Hypergraph, list[str]]:
        """Read the graph as bipartite, with the nodes whose ids are ``groups`` as hyperedges.

        Returns:
            The hypergraph, and the id of each of its hyperedges. Groups with no members are left
            out.
        """
        rows, keys = self._checked_rows(), list(self._ids)
        number = np.full(len(keys), -1)
        number[[self._ids[key] for key in groups]] = np.arange(len(groups))
        ends = number[rows[:, :2]]
        if (within := (ends >= 0).sum(axis=1) != 1).any():
            cause = "an edge joins two nodes of one mode, so this is no two-mode network"
            raise self.source.error(cause, int(rows[within, 2][0]))
        labels = self._labels([key for key, n in zip(keys, number, strict=True) if n < 0])
        members = (np.cumsum(number < 0) - 1)[rows[:, :2][ends < 0]]
        used = [groups[n] for n in np.unique(ends.max(axis=1, initial=-1)).tolist()]
        return Hypergraph.from_memberships(ends.max(axis=1, initial=-1), members, labels), used

    def holds_groups(self) -> bool:
        """Return whether the file declares two modes and every edge joins one to the other.

        The declaration alone is not enough, since a projected graph keeps its nodes' mode marks.
        """
        ends = np.array([key in self.groups for key in self._ids], bool)[
            self._checked_rows()[:, :2]
        ]
        return self.two_modes and bool((ends[:, 0] != ends[:, 1]).all())

    def _checked_rows(self) -> np.ndarray:
        rows, keys = np.array(self._rows, np.int32).reshape(-1, 3), list(self._ids)
        if self.names and len(keys) > len(self.names):
            node = next(i for i, key in enumerate(keys) if key not in self.names)
            line = int(rows[(rows[:, :2] == node).any(axis=1), 2][0])
            raise self.source.error(f"an edge has the undeclared node {quoted(keys[node])}", line)
        return rows

    def _labels(self, keys: list[str]) -> list[str]:
        labels = [self.names.get(key) or key for key in keys]
        if len(set(labels)) == len(labels):
            return labels
        self.source.note("some nodes share a label, so all go by their ids")
        return keys


def document_format(
    name: str, extensions: tuple[str, ...], parse: Callable[[Input], Collector], opening: bytes
) -> Format:
    """Return a format whose files are graphs, or hypergraphs if they have two modes."""

    def graph(source: Input) -> Listing:
        return parse(source).listing()

    def hypergraph(source: Input) -> Hypergraph:
        found = parse(source)
        if not (found.groups or found.holds_groups()):
            raise source.error(
                f"holds a graph ({name}) with no two modes, where a hypergraph is needed"
            )
        groups, used = found.two_mode(list(found.groups))
        values = [found.groups[key] for key in used]
        return with_values(source, groups, lambda key: column_of([own.get(key) for own in values]))

    def holds(source: Input) -> str:
        return HYPERGRAPH if parse(source).holds_groups() else GRAPH

    return Format(name, extensions, graph, hypergraph, opening, holds=holds)
