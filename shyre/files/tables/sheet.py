"""The table that every source becomes: named columns of cells, from text or from values."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np

from shyre.files.input import Input, quoted
from shyre.files.tables import names
from shyre.files.tables.layout import Options, read_table, rows_below_title
from shyre.files.tables.table import SPACE, Column, Table
from shyre.hypergraphs.sets import Sets, offsets_of

Split = Callable[[str], Iterable[Any]]
"""From the text of a cell to the values that it lists."""


class Cell(str):
    """A cell's text that keeps the Python ``value`` it came from, such as a number or a list."""

    value: Any


def value_of(text: str) -> Any:
    """Return the value that a cell's text stands for."""
    return text.value if isinstance(text, Cell) else text


def is_collection(value: Any) -> bool:
    """Return whether a value is a tuple, list, set or array, which may hold several labels."""
    return isinstance(value, tuple | list | Set | np.ndarray)


def is_missing(value: Any) -> bool:
    """Return whether a value is None, NaN or pandas' NA."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def rows_with_header(source: Input) -> Table:
    """Return all rows of a table of nodes, with any header as the first, but not a title above."""
    if source.columns is not None:
        sheet = Sheet.of(source, source.columns)
        table, header = sheet.table, sheet.cells(sheet.header)
        widths, lines = np.append(len(header), table.widths), np.append(0, table.lines)
        return Table(np.append(header, table.cells), widths, table.texts, lines)
    comment = re.match(rb"[#%] *(?=(index|id|node|name)\w*[,\t])", source.data, re.I)
    source = replace(source, data=source.data[comment.end() :]) if comment else source
    return rows_below_title(source, Options(separator=source.separator))


def record_columns(records: Sequence[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """Return the columns of some records. A field that a record lacks is None there."""
    fields = dict.fromkeys(chain.from_iterable(records))
    return {name: [record.get(name) for record in records] for name in fields}


@dataclass(eq=False)
class Sheet:
    """A table with its header. ``sheet[i]`` is a column.

    Attributes:
        header: the names of the columns. It is empty if they have none.
        declared: what the source says that it is; see ``Layout``.
        spaced: whether spaces separate the fields, so that no cell can be empty.
        typed: whether it came from a Python object, so that labels keep their types.
        nodes: the labels of a graph whose edges these rows are. Its first two columns are the ends.
        filtered: the columns that ``--where`` has read.
    """

    source: Input
    header: tuple[str, ...]
    table: Table
    declared: str | None = None
    spaced: bool = False
    typed: bool = False
    nodes: list[Any] | None = None
    filtered: Sequence[int] = ()
    _numbers: dict[Any, int] = field(default_factory=dict)

    @classmethod
    def read(cls, source: Input, options: Options) -> Self:
        """Return the table that an input holds, as text or as columns."""
        if source.columns is not None:
            return cls.of(source, source.columns)
        layout, table = read_table(source, options)
        return cls(source, layout.names, table, layout.declared, layout.separator == SPACE)

    @classmethod
    def of(
        cls, source: Input, columns: Mapping[Any, Any], lines: Any = None, **fields: Any
    ) -> Self:
        """Build a sheet from named columns, each a list of values or a ``Column``.

        ``lines`` has each row's line number, by default from 1. ``fields`` sets other attributes.
        """
        none = np.zeros(0, np.int32)
        sheet = cls(source, tuple(map(str, columns)), Table(none, none, [""], none), **fields)
        sheet.table.texts.extend(map(str, sheet.nodes or ()))
        sheet._numbers[""] = 0
        cells = np.column_stack([sheet.cells(values) for values in columns.values()] or [none])
        lines = np.arange(1, len(cells) + 1) if lines is None else np.asarray(lines)
        widths = np.full(len(cells), len(columns), np.int32)
        sheet.table = Table(cells.ravel(), widths, sheet.table.texts, lines)
        return sheet

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, column: int) -> Column:
        return self.table.column(column)

    @cached_property
    def width(self) -> int:
        return self.table.width(self.header)

    def first_rows(self) -> list[list[str]]:
        """Return the header, if there is one, and the texts of the first rows."""
        table = self.table.take(np.arange(min(len(self), 100)))
        rows = np.split(table.cells, table.starts[1:]) if len(table) else []
        return [list(self.header)] * bool(self.header) + [[table.texts[c] for c in r] for r in rows]

    def name(self, column: int) -> str:
        """Return what flags call a column: its name, or else its number from 1."""
        name = "".join(self.header[column : column + 1])
        usable = name and (self.typed or not name.isdecimal()) and self.header.count(name) == 1
        return name if usable else str(column + 1)

    def called(self, columns: Sequence[int]) -> str:
        """Return the names of some columns for a message, such as ``'from' and 'to'``."""
        named = (("".join(self.header[column : column + 1]), column) for column in columns)
        words = [quoted(name) if name else f"column {column + 1}" for name, column in named]
        if words[1:] and not self.header:
            words = [f"columns {columns[0] + 1}", *map(self.name, columns[1:])]
        words = words if len(words) < 10 else [*words[:8], f"{len(words) - 8:,} more"]
        return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))

    def find(self, entry: str, flag: str, mark: str = ",") -> list[int]:
        """Return the columns that a flag names, by name or from 1, with ``mark`` between them."""
        if self.source.columns is not None and entry in self.header:
            return [self.header.index(entry)]  # even if the name is a number
        whole = entry.strip().casefold() in map(str.casefold, self.header)
        parts = map(str.strip, [entry] if whole else entry.split(mark))
        return [names.chosen_column(self.source, p, self.header, self.width, flag) for p in parts]

    def cells(self, values: Any) -> np.ndarray:
        """Return each value's position in ``table.texts``, adding those that are new."""
        if isinstance(values, Column):
            same = values.texts is self.nodes
            return values.cells + 1 if same else self.cells(values.texts)[values.cells]
        if not self._numbers:
            self._numbers.update((text, cell) for cell, text in enumerate(self.table.texts))
        return np.fromiter(map(self._cell, values), np.int32)

    def _cell(self, value: Any) -> int:
        if hasattr(value, "ndim") and not isinstance(value, np.generic):
            array = value.numpy(force=True) if hasattr(value, "is_cuda") else np.asarray(value)
            value = list(array.ravel()) if array.ndim else array[()]
        key: Any = value if isinstance(value, str) else (type(value), value)
        try:
            return self._numbers[key]
        except KeyError:
            text = "" if is_missing(value) else str(value)
        except TypeError:  # it is a list or the like
            key, text = object(), "[...]"
        if text and not isinstance(value, str):
            if not (self.typed or is_collection(value)):
                return self._numbers.setdefault(key, self._cell(text))
            text = Cell(text)
            text.value = value
        if not text:
            return 0
        self.table.texts.append(text)
        return self._numbers.setdefault(key, len(self.table.texts) - 1)

    def joined(self, columns: Sequence[int], join: Callable[[list[str]], str] = " ".join) -> Column:
        """Return one column whose cells are made of the texts in several."""
        if len(columns) == 1:
            return self[columns[0]]
        keys, cells = np.zeros(len(self), np.int64), [self[column].cells for column in columns]
        for each in cells:
            _, first, keys = np.unique(keys << 32 | each, return_index=True, return_inverse=True)
        texts = self.table.texts
        rows = ([texts[cell] for cell in row] for row in np.column_stack(cells)[first].tolist())
        made = self.cells([join(row) if any(row) else "" for row in rows])
        return Column(made[keys], texts, self.table.lines)

    def listed(self, column: Column, split: Split) -> tuple[np.ndarray, Column]:
        """Split each cell into the values that it lists.

        Returns:
            The row that each value came from, and a column with a cell for each value.
        """
        cells, texts = column.numbered()
        lists = [list(split(text)) if text else [] for text in texts]
        sizes = np.array(list(map(len, lists)), np.int64)
        items = Sets(self.cells(chain.from_iterable(lists)), offsets_of(sizes)).take(cells)
        return items.owners, Column(items.members, column.texts, column.lines[items.owners])

    def filled(self, columns: Sequence[Column], split: Split | None) -> tuple[np.ndarray, Column]:
        """Gather the non-empty cells of these columns, row after row, split by ``split`` if given.

        Returns:
            The row of each cell, and the cells as one column.
        """
        rows = np.repeat(np.arange(len(self), dtype=np.int32), len(columns))
        cells = np.column_stack([column.cells for column in columns]).ravel()
        found = Column(cells, self.table.texts, self.table.lines[rows])
        if split:
            places, found = self.listed(found, split)
            rows = rows[places]
        kept = found.cells > 0
        return (rows, found) if kept.all() else (rows[kept], found.take(kept))

    def labelled(self, nodes: Column) -> tuple[np.ndarray, list[Any]]:
        """Number the nodes in these cells, by first appearance or else as the sheet's ``nodes``.

        Returns:
            The node number of each cell, and the label of each node.
        """
        if self.nodes is not None:
            return nodes.cells - 1, self.nodes
        ids, texts = nodes.numbered()
        if not self._numbers:  # the cells of text are numbered by appearance already
            return ids, texts
        numbers: dict[Any, int] = {}
        renumbered = np.empty(len(texts), np.int32)
        for node in np.argsort(np.unique(ids, return_index=True)[1]).tolist():
            try:
                renumbered[node] = numbers.setdefault(value_of(texts[node]), len(numbers))
            except TypeError:
                cause = f"{quoted(value_of(texts[node]))} cannot be a label, as it is not hashable"
                nodes.refuse(self.source, ids == node, cause)
        return renumbered[ids], list(numbers)
