"""From the edges as a file lists them to a graph: directions, self-loops, repeats and weights."""

from array import array
from dataclasses import dataclass

import numpy as np

from shyre.files.input import Input, counted, quoted
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.hypergraphs import Graph


@dataclass(frozen=True, eq=False)
class Listing:
    """One row of ``pairs`` for each listed edge, and its weight as text if the file has any."""

    pairs: np.ndarray
    labels: list[str]
    weights: Column | None = None
    directed: bool = False


class Collector:
    """Gathers a :class:`Listing` from a format that declares nodes by id."""

    def __init__(self, source: Input) -> None:
        self.source = source
        self.directed = False
        self.names: dict[str, str | None] = {}
        self._ids: dict[str, int] = {}
        self._weights = {"": 0}
        self._rows = array("i")

    def node(self, key: str | None, name: str | None, line: int) -> None:
        if not key:
            raise self.source.error("a node has no id", line)
        if key in self.names:
            raise self.source.error(f"the node {quoted(key)} is declared twice", line)
        self.names[key] = name
        self._number(key)

    def edge(self, one: str | None, other: str | None, weight: str | None, line: int) -> None:
        if not one or not other:
            raise self.source.error("an edge lacks its source or its target", line)
        cell = self._weights.setdefault((weight or "").strip(), len(self._weights))
        self._rows.extend((self._number(one), self._number(other), cell, line))

    def listing(self, default_weight: str = "") -> Listing:
        """Nodes go by their names if that tells them apart, and otherwise by id."""
        rows, keys = np.array(self._rows, np.int32).reshape(-1, 4), list(self._ids)
        if self.names and len(keys) > len(self.names):
            node = next(i for i, key in enumerate(keys) if key not in self.names)
            line = int(rows[(rows[:, :2] == node).any(axis=1), 3][0])
            raise self.source.error(f"an edge has the undeclared node {quoted(keys[node])}", line)
        labels = [self.names.get(key) or key for key in keys]
        if len(set(labels)) < len(labels):
            self.source.note("some nodes share a label, so all go by their ids")
            labels = keys
        texts, cells = [*self._weights, default_weight], rows[:, 2]
        filled = np.where(cells == 0, len(texts) - 1, cells) if default_weight else cells
        weights = Column(filled, texts, rows[:, 3]) if cells.any() else None
        return Listing(rows[:, :2], labels, weights, self.directed)

    def _number(self, key: str) -> int:
        return self._ids.setdefault(key, len(self._ids))


def to_graph(source: Input, listing: Listing, multiplicity: bool) -> Graph:
    """The undirected graph, with a note on whatever that leaves out."""
    proper = listing.pairs[:, 0] != listing.pairs[:, 1]
    pairs = listing.pairs if proper.all() else listing.pairs[proper]
    graph = Graph.from_pairs(pairs, listing.labels)
    # For each row its edge and direction, as 2 * edge + (0 or 1); not needed if no edge repeats.
    slots = None
    mirrored = repeated = 0
    if multiplicity or graph.n_edges < len(pairs):
        keys = pairs.min(axis=1).astype(np.int64) << 32 | pairs.max(axis=1)
        slots = 2 * np.unique(keys, return_inverse=True)[1] + (pairs[:, 0] > pairs[:, 1])
        rows = np.bincount(slots, minlength=2 * graph.n_edges).reshape(-1, 2)
        mirrored, repeated = int(rows.all(axis=1).sum()), int((rows.max(axis=1) > 1).sum())
    if multiplicity and slots is not None:
        column = listing.weights and listing.weights.take(proper)
        graph = Graph(graph.edges, graph.labels, _multiplicities(source, column, slots, rows))
    elif listing.weights is not None:
        source.note("weights are ignored; --multiplicity reads them as counts")
    elif repeated:
        source.note(
            f"repeated rows of {counted(repeated, 'pair')} count once; --multiplicity counts them"
        )
    if listing.directed or mirrored:
        both = f" ({counted(mirrored, 'pair')} listed in both directions)" if mirrored else ""
        source.note(f"directed edges are read as undirected{both}")
    if loops := len(proper) - len(pairs):
        source.note(f"dropped {counted(loops, 'self-loop')}")
    return graph


def _multiplicities(
    source: Input, column: Column | None, slots: np.ndarray, rows: np.ndarray
) -> np.ndarray:
    """Add up each edge's rows, but not the two directions of what is one listing twice."""
    totals = rows
    if column is not None:
        advice = " to be a count; leave out --multiplicity to ignore the weights"
        weights = numbers.counts(source, column, "weight", advice)
        totals = np.bincount(slots, weights, rows.size).astype(np.int64).reshape(-1, 2)
    elif len(rows) and rows.max() == 1:
        mirror = " (a pair listed once in each direction is one edge)" * int(rows.all(1).any())
        raise source.error(
            f"has no multiplicities: there is no weight column and no pair repeats{mirror}; "
            "name a column of counts as the third of --columns, or leave out --multiplicity"
        )
    equal = totals[:, 0] == totals[:, 1]
    once = equal if equal.all() else equal & (rows == 1).all(axis=1)
    if added := int((np.where(once, rows.max(axis=1), rows.sum(axis=1)) > 1).sum()):
        what = "rows" if column is None else "weights"
        source.note(f"added up the {what} of {counted(added, 'pair')} listed more than once")
    return np.where(once, totals[:, 0], totals.sum(axis=1))
