"""A table of numbers, with or without labels above and beside them."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from shyre.files.input import Input, counted, quoted
from shyre.files.tables import layout, names
from shyre.files.tables.layout import SAMPLED_CELLS, Options, sample_rows, separator_of
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import Column, Table, raw_rows

BY_GROUP = "incidence-by-group"
_TOTALS = ("total", "totals", "sum", "all", "grand total")
_WORDS = {"true": "1", "false": "0"} | dict.fromkeys(["", "na", "nan", "-"], "0")


def as_entry(text: str) -> str | None:
    """Return the number that a cell stands for, as text, or None if the cell is a label."""
    return text if is_number(text) else _WORDS.get(text.lower())


@dataclass(frozen=True, eq=False)
class Matrix:
    """A matrix read from text, held as its non-zero entries.

    Attributes:
        places: ``(entries, 2)``, their rows and columns.
        entries, values: as text and as numbers.
        rows, columns: their labels, where the file has any.
        corner: the cell above the rows' labels.
    """

    shape: tuple[int, int]
    places: np.ndarray
    entries: Column
    values: np.ndarray
    rows: list[str] | None
    columns: list[str] | None
    corner: str

    @property
    def binary(self) -> bool:
        return bool((self.values == 1).all())

    @property
    def symmetric(self) -> bool:
        one, other = np.lexsort(self.places.T[::-1]), np.lexsort(self.places.T)
        mirrored = np.array_equal(self.places[one], self.places[other, ::-1])
        same = mirrored and np.allclose(self.values[one], self.values[other])
        return self.shape[0] == self.shape[1] and bool(same)

    @property
    def hollow(self) -> bool:
        """Whether its diagonal is zero."""
        return bool((self.places[:, 0] != self.places[:, 1]).all())

    @property
    def labelled_alike(self) -> bool:
        """Whether its rows and its columns have the same labels."""
        return bool(self.rows and self.columns and set(self.rows) == set(self.columns))


def read_matrix(source: Input, options: Options) -> Matrix:
    """Read a matrix of numbers, and detect whether its first row and column are labels."""
    source, options = without_titles(source, options)
    table = _without_totals(source, layout.split_rows(source, separator_of(source, options)))
    if order := matrix_columns(sample_rows(source, options)):
        skipped = [name for at, name in enumerate(table.first_row()) if at not in order]
        unused = f"; not used: {', '.join(map(quoted, skipped))}" * bool(skipped)
        source.note(f"column {order[0] + 1} is read as the labels of the matrix's rows{unused}")
        chosen = np.column_stack([table.column(column).cells for column in order]).ravel()
        table = Table(chosen, np.full(len(table), len(order)), table.texts, table.lines)
    if not len(table):
        raise source.error("has no rows of data")
    spelled = list(map(as_entry, table.texts))
    values = np.array([np.nan if t is None else float(t.replace(",", ".")) for t in spelled])
    header, labelled, short = _margins(table, values, options.header)
    first, side = table.first_row(), table.column(0).take(np.arange(header, len(table)))
    columns = first[labelled and not short :] if header else None
    rows = side.tolist() if labelled else None
    if rows and (options.format == BY_GROUP or (order and len(set(rows)) < len(rows))):
        rows, first = [f"group {row}" for row in range(len(rows))], ["group"]  # they need no names
    for labels in filter(None, (rows, columns)):
        if "" in labels or len(set(labels)) < len(labels):
            odd = next(i for i, t in enumerate(labels) if not t or t in labels[:i])
            cause = f"the label {quoted(labels[odd])} twice" if labels[odd] else "an empty label"
            line = side.lines[odd] if labels is rows else table.lines[0]
            raise source.error(f"the matrix has {cause}", int(line))
    widths = table.widths[header:] - labelled
    width = len(columns) if columns else int(widths.max(initial=0))
    # Only a table with labels shows how many empty cells end a row.
    wrong = widths > width if columns else widths != width
    side.refuse(source, wrong, f"the matrix has {counted(width, 'column')}, but not in this row")
    places = table.places - (header, labelled)
    body = (places >= 0).all(axis=1)
    cells = table.flat().take(body)
    cells.refuse(source, ~np.isfinite(values[cells.cells]), "the entry {} is not a number")
    blanks = np.array([text.lower() in ("na", "nan") for text in table.texts])[cells.cells]
    if (blanks := blanks & (places[body, 0] != places[body, 1])).any():
        source.note(f"missing entries, as on line {cells.lines[blanks][0]}, are read as 0")
    kept = values[cells.cells] != 0
    entries = Column(cells.cells[kept], ["", *(t or "" for t in spelled[1:])], cells.lines[kept])
    corner = first[0] if header and labelled and not short else ""
    shape = (len(table) - header, width)
    return Matrix(shape, places[body][kept], entries, values[entries.cells], rows, columns, corner)


def without_titles(source: Input, options: Options) -> tuple[Input, Options]:
    """Apply ``layout.without_title``, and also blank out a second header row, as of units."""
    source, options = layout.without_title(source, options)
    rows = sample_rows(source, options)
    worded = (len(row) > 2 and not any(map(is_number, row[1:])) for row in rows[:2])
    two_headers = len(rows) > 3 and all(worded) and not all(map(as_entry, rows[1][1:]))
    if not (two_headers and all(as_entry(cell) for row in rows[2:] for cell in row[1:])):
        return source, options
    spelled = raw_rows(source, separator_of(source, options), 0)
    filled = (row for row in spelled if any(cell.strip() for cell in row[2]))
    (_, start, _), (line, stop, _) = islice(filled, 2)
    source.note(f"skipped line {line} as a second row of the header")
    blank = b"\n" * source.data.count(b"\n", start, stop)
    return replace(source, data=source.data[:start] + blank + source.data[stop:]), options


def matrix_columns(rows: list[list[str]]) -> list[int]:
    """Return the column of a matrix's row labels, followed by the columns of its entries.

    This is for a matrix whose labels are not its first column, or that has other columns of words
    too. For any other rows the list is empty.
    """
    width = max(map(len, rows), default=0)
    if len(rows) < 4 or names.maybe_names(rows[0]) or not 3 < width < SAMPLED_CELLS:
        return []
    header, *body = ([*row, *[""] * (width - len(row))] for row in rows)
    columns = list(zip(*body, strict=True))
    numeric = [at for at, cells in enumerate(columns) if all(map(as_entry, cells)) and header[at]]
    wordy = [at for at, cells in enumerate(columns) if not any(map(as_entry, cells))]
    if len(numeric) < 3 or not wordy or (wordy[0], len(numeric) + 1) == (0, len(header)):
        return []
    label = next((at for at in wordy if not header[at]), wordy[0])
    binary = all(set(columns[at]) == {"0", "1"} for at in numeric)
    square = {header[at].lower() for at in numeric} == set(map(str.lower, columns[label]))
    lone = sum(len(set(columns[at])) for at in wordy) == len(
        {t for at in wordy for t in columns[at]}
    )
    lone = lone or not header[label]  # the ends of edges would share labels
    clean = len(numeric) + len(wordy) == width
    return [label, *numeric] if square or (clean and binary and lone) else []


def _without_totals(source: Input, table: Table) -> Table:
    """Return the table without a last row such as ``Total``, and any last column of that name."""
    if len(table) < 3 or (name := table.texts[table.column(0).cells[-1]]).lower() not in _TOTALS:
        return table
    source.note(f"{quoted(name)} is skipped as the sums of the matrix")
    rows, columns = table.places.T
    kept = rows < len(table) - 1
    if table.texts[table.cells[table.widths[0] - 1]] == name:
        kept &= columns < table.widths[rows] - 1
    widths = np.bincount(rows[kept], minlength=len(table))
    return Table(table.cells[kept], widths[widths > 0], table.texts, table.lines[widths > 0])


def _margins(table: Table, values: np.ndarray, header: bool | None) -> tuple[int, int, bool]:
    """Detect a matrix's labels. ``values`` has each of ``table.texts`` as a number, or NaN.

    Returns:
        The number of header rows (0 or 1), the number of columns of row labels (0 or 1), and
        whether the header lacks a cell above those labels.
    """
    first, side = table.cells[: table.widths[0]], table.column(0).cells[1:]
    wordy, width = np.isnan(values), int(table.widths[1:].max(initial=0))
    distinct = len(side) > 0 and side.all() and len(np.unique(side)) == len(side)
    above = first.all() and (wordy[first].all() or np.array_equal(first, side))
    short = bool(distinct and above and (len(first) == width - 1 or np.array_equal(first, side)))
    blank = distinct and not first[0] and first[1:].all() and len(np.unique(first)) == len(first)
    mirrored = distinct and wordy[first[0]] and np.array_equal(first[1:], side)
    if header is None:
        numbered = names.are_positions(table.first_row()) and len(side) == width
        header = bool(short or blank or mirrored or wordy[first[1:]].any() or numbered)
    if not header:
        return 0, int(wordy[table.column(0).cells].any()), False
    rest = np.delete(table.cells, table.starts)[len(first) - 1 :]
    ids = distinct and values[side].max() > 1 and np.isin(values[rest], (0, 1)).all()
    return 1, int(bool(short or blank or mirrored or wordy[side].any() or ids)), short
