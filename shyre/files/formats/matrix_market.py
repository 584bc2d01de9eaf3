"""Matrix Market: non-zero entries are edges, or memberships if the matrix is not square."""

import re
from dataclasses import replace

import numpy as np

from shyre.files import limits
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.input import Input, counted
from shyre.files.listing import Listing
from shyre.files.tables import numbers
from shyre.files.tables.table import SPACE, Column, Table, split_table
from shyre.hypergraphs import Hypergraph

_SIZE_COMMENT = re.compile(rb"(?m)^%+[ \t]*(\d{1,9})[ \t]+(\d{1,9})[ \t]+(\d{1,9})[ \t]*$")
_OPENING = rb"\s*+%%?MatrixMarket"  # some collections write the banner with one percent sign
_BANNER = re.compile(
    _OPENING + rb"[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(\w+)[ \t]+([\w-]+)", re.I
)


def read_matrix_market(source: Input) -> Listing:
    """Read a square matrix as a graph. Nodes are labelled from 1, as the file numbers them."""
    entries, (rows, columns) = _entries(source)
    if rows != columns:
        advice = "if it is an incidence matrix, `shyre project` makes its graph"
        raise source.error(f"is {rows} x {columns}, but a graph's matrix is square; {advice}")
    return entries


def read_incidence_market(source: Input) -> Hypergraph:
    """Read a non-square matrix in which a row is a node, and a column is a hyperedge."""
    entries, (rows, columns) = _entries(source)
    if rows == columns:
        raise source.error("holds a graph (mtx), where a hypergraph is needed")
    source.note("each row is read as a node, and each column as a hyperedge")
    nodes, groups = entries.pairs.T
    return Hypergraph.from_memberships(groups, nodes, entries.labels[:rows])


def _holds(source: Input) -> str:
    size = re.search(rb"(?m)^[ \t]*+(\d++)[ \t]++(\d++)", source.data)
    if not size or size[1] == size[2]:
        return GRAPH
    rows, columns = _entries(replace(source, quiet=True))[1]
    return GRAPH if rows == columns else HYPERGRAPH


def _entries(source: Input) -> tuple[Listing, tuple[int, int]]:
    if not (banner := _BANNER.match(source.data)):
        raise source.error("does not start with a %%MatrixMarket line; try --format edgelist")
    storage, field, symmetry = (word.decode().lower() for word in banner.groups())
    if field == "complex":
        raise source.error("has complex entries, which are not edges")
    source.check_lines()
    table = split_table(source, SPACE)
    used = 3 if storage == "coordinate" else 2
    if storage == "coordinate" and (guessed := _size_without_line(source, table)):
        (size, columns, *declared), body = guessed, table
    elif not len(table) or table.widths[0] != used:
        raise source.error(f"needs a size line of {used} numbers after its comments")
    else:
        size_line = Column(table.cells[:used], table.texts, table.lines[:1].repeat(used))
        size, columns, *declared = numbers.integers(source, size_line, "size").tolist()
        body = Table(table.cells[used:], table.widths[1:], table.texts, table.lines[1:])
    if min(size, columns) < 0 or (size != columns and symmetry != "general"):
        raise source.error(f"is {size} x {columns}, which a {symmetry} matrix cannot be")
    limits.check_nodes(source.path, max(size, columns))
    if storage == "coordinate":
        _check_entries(source, len(body), declared[0])
        places = _indices(source, body.column(0), size), _indices(source, body.column(1), columns)
        values = None if field == "pattern" else body.column(2)
    elif symmetry == "general":
        values = body.flat()
        _check_entries(source, len(values.cells), size * columns)
        places = np.divmod(np.arange(size * columns), max(size, 1))[::-1]
    else:  # only one triangle is stored, and its diagonal unless that must be zero
        values, skip = body.flat(), int(symmetry == "skew-symmetric")
        _check_entries(source, len(values.cells), (size - skip) * (size - skip + 1) // 2)
        places = np.triu_indices(size, skip)
    pairs = np.column_stack(places)
    if values is not None:
        is_edge = numbers.floats(source, values, "entry") != 0
        pairs, values = pairs[is_edge], values.take(is_edge)
    labels = list(map(str, range(1, max(size, columns) + 1)))
    return Listing(pairs, labels, values, symmetry == "general", matrix=True), (size, columns)


def _size_without_line(source: Input, table: Table) -> list[int] | None:
    """Return the numbers of rows, columns and entries if the size line is missing, or else None.

    They come from a comment, or else from the entries themselves.
    """
    if not len(table) or (table.widths != table.widths[0]).any() or table.widths[0] < 2:
        return None
    for found in _SIZE_COMMENT.finditer(source.data[:4096]):
        if int(found[3]) == len(table):
            return list(map(int, found.groups()))
    indices = np.column_stack([numbers.integers(source, table.column(i), "index") for i in (0, 1)])
    counted = table.texts[table.column(2).cells[0]] == str(len(table) - 1)
    if table.widths[0] > 2 and (counted or (indices <= indices[0]).all()):
        return None
    source.warn("has no size line, so it is taken to be square, and as large as its highest index")
    return [int(indices.max())] * 2 + [len(table)]


def _check_entries(source: Input, found: int, expected: int) -> None:
    if found != expected:
        raise source.error(f"has {counted(found, 'value')} where its size line says {expected:,}")


def _indices(source: Input, column: Column, size: int) -> np.ndarray:
    indices = numbers.integers(source, column, "index")
    column.refuse(source, (indices < 1) | (indices > size), f"the index {{}} is not in 1 to {size}")
    return indices - 1


FORMATS = [
    Format("mtx", (".mtx",), read_matrix_market, read_incidence_market, _OPENING, holds=_holds)
]
