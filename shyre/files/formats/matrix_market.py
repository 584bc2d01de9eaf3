"""Matrix Market: a square matrix whose entries other than zero are the edges."""

import re

import numpy as np

from shyre.files import limits
from shyre.files.input import Input, counted
from shyre.files.listing import Listing
from shyre.files.tables import numbers
from shyre.files.tables.table import SPACE, Column, Table, split_table

# Some collections write the banner with one percent sign.
_BANNER = re.compile(
    rb"\s*+%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(\w+)[ \t]+([\w-]+)", re.I
)


def read_matrix_market(source: Input) -> Listing:
    """Nodes are labelled from 1, as the file numbers them."""
    if not (banner := _BANNER.match(source.data)):
        raise source.error("does not start with a %%MatrixMarket line; try --format edgelist")
    storage, field, symmetry = (word.decode().lower() for word in banner.groups())
    if field == "complex":
        raise source.error("has complex entries, which are not edges")
    source.check_lines()
    table = split_table(source, SPACE)
    used = 3 if storage == "coordinate" else 2
    if not len(table) or table.widths[0] != used:
        raise source.error(f"needs a size line of {used} numbers after its comments")
    size_line = Column(table.cells[:used], table.texts, table.lines[:1].repeat(used))
    size, columns, *declared = numbers.integers(source, size_line, "size").tolist()
    if size != columns or size < 0:
        raise source.error(f"is {size} x {columns}, but a graph's matrix is square")
    limits.check_limit(source.path, "the number of nodes", size, limits.MAX_DECLARED_NODES)
    body = Table(table.cells[used:], table.widths[1:], table.texts, table.lines[1:])
    if storage == "coordinate":
        _check_entries(source, len(body), declared[0])
        pairs = np.column_stack([_indices(source, body.column(i), size) for i in (0, 1)])
        values = None if field == "pattern" else body.column(2)
    else:
        values, skip = body.flat(), int(symmetry == "skew-symmetric")
        full = symmetry == "general"
        _check_entries(source, len(values.cells), size**2 if full else _triangle(size - skip))
        places = np.divmod(np.arange(size**2), size) if full else np.triu_indices(size, skip)
        pairs = np.column_stack(places)
    if values is not None:
        is_edge = numbers.floats(source, values, "entry") != 0
        pairs, values = pairs[is_edge], values.take(is_edge)
    return Listing(pairs, list(map(str, range(1, size + 1))), values, symmetry == "general")


def _triangle(side: int) -> int:
    return side * (side + 1) // 2


def _check_entries(source: Input, found: int, expected: int) -> None:
    if found != expected:
        raise source.error(f"has {counted(found, 'value')} where its size line says {expected:,}")


def _indices(source: Input, column: Column, size: int) -> np.ndarray:
    indices = numbers.integers(source, column, "index")
    column.refuse(source, (indices < 1) | (indices > size), f"the index {{}} is not in 1 to {size}")
    return indices - 1
