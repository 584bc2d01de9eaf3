"""What comes before a table's rows: comments, a title and a header."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from shyre.errors import FileError
from shyre.files.input import Input, counted, quoted
from shyre.files.tables import doubts, separators
from shyre.files.tables.dates import is_date
from shyre.files.tables.names import are_positions, maybe_names, parse_columns, surely_names
from shyre.files.tables.numbers import is_number
from shyre.files.tables.separators import find_separator, given_or_found, parse_separator
from shyre.files.tables.spaces import with_plain_spaces
from shyre.files.tables.table import SPACE, Table, raw_rows, split_table, unquote
from shyre.files.tables.time_column import TimeChoice

MARKERS = {"graph": "# shyre: one edge a line", "hypergraph": "# shyre: one hyperedge a line"}
"""First lines that say: fields are separated by spaces, and there is no title or header."""

SAMPLED_CELLS = 200
_TITLE_ROWS = 6
_PREAMBLE = re.compile(rb"(?:[ \t]*+(?:[#%].*+)?+\n)*+")
_EXCEL_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*\n')
_KONECT = re.compile(rb"% ?(sym|asym|bip)[ \t]+\w+\s")


@dataclass(frozen=True)
class Options:
    """The user's options for reading a file. What is None is detected."""

    format: str | None = None
    columns: str | None = None
    separator: str | None = None
    header: bool | None = None
    member_separator: str | None = None
    time: TimeChoice = field(default_factory=TimeChoice)
    where: str | None = None
    projection: str | None = None


@dataclass(frozen=True)
class Layout:
    """How to read a table.

    Attributes:
        start: the offset of the rows.
        names: the header's cells, if there is one.
        declared: "graph" or "hypergraph" for our marker, or KONECT's "sym", "asym" or "bip".
        indexed: whether the first column only names the rows, as R and pandas write it.
    """

    separator: str
    start: int
    names: tuple[str, ...] = ()
    declared: str | None = None
    indexed: bool = False


class _Row(NamedTuple):
    line: int
    end: int
    cells: list[str]


def read_table(source: Input, options: Options) -> tuple[Layout, Table]:
    """Return a text table's layout and its rows of data, and warn of signs of a misreading."""
    source.check_lines()
    layout = find_layout(source, options)
    if layout.separator == SPACE and not layout.declared:
        source = with_plain_spaces(source, layout.start)
    table = split_table(source, layout.separator, layout.start)
    if layout.indexed and options.columns is None:
        source.note("the first column is skipped as row names; --columns can name it")
        layout, table = replace(layout, names=layout.names[1:]), table.without_first_column()
    if not len(table) and not (layout.declared or maybe_names(layout.names)):
        raise source.error("has no rows of data")
    if layout.declared:
        return layout, table
    # Above rows without a header, a line that starts with # may be the first of them.
    doubts.warn_of_commented_rows(source, layout.separator, layout.start if layout.names else 0)
    if options.separator is None and not maybe_names(layout.names):
        separators.note_rivals(source, layout.separator, layout.start)
    if options.header is None and not layout.names and len(table) > 1:
        doubts.note_unlike_first_row(source, table)
        doubts.warn_of_odd_first_row(source, table)
    return layout, table


def is_declared(source: Input) -> bool:
    """Return whether a first comment line, shyre's or KONECT's, says what the file holds."""
    markers = tuple(marker.encode() for marker in MARKERS.values())
    return source.data.startswith(markers) or bool(_KONECT.match(source.data))


def separator_of(source: Input, options: Options) -> str:
    """Return the separator that the options give, or else the one detected in the rows."""
    return given_or_found(source, options.separator)


def sample_rows(source: Input, options: Options) -> list[list[str]]:
    """Return the first cells of the first 100 rows, from which to detect a layout.

    The list is empty if the rows cannot be split.
    """
    try:
        return [row.cells for row in _first_rows(source, separator_of(source, options), 0)]
    except FileError:
        return []


def without_title(source: Input, options: Options) -> tuple[Input, Options]:
    """Return the input with any title and Excel's ``sep=`` line blanked out, and new options.

    Those options have the separator filled in.
    """
    if hint := _EXCEL_HINT.match(source.data):
        options = replace(options, separator=options.separator or hint[1].decode())
        source = replace(source, data=b"\n" + source.data[hint.end() :])
    separator = separator_of(source, options)
    rows = _first_rows(source, separator, 0)
    if separator != SPACE and (count := _title_rows(rows)):
        _note_title(source, rows, count)
        end = rows[count - 1].end
        source = replace(source, data=b"\n" * source.data.count(b"\n", 0, end) + source.data[end:])
    return source, replace(options, separator=separator)


def split_rows(source: Input, separator: str) -> Table:
    """Split all rows into cells, without looking for a title or a header."""
    source.check_lines()
    return split_table(with_plain_spaces(source) if separator == SPACE else source, separator)


def rows_below_title(source: Input, options: Options) -> Table:
    """Split all the rows of a table, its header included, but not a title above them."""
    source, options = without_title(source, options)
    return split_rows(source, separator_of(source, options))


def _note_title(source: Input, rows: list[_Row], count: int) -> None:
    if count:
        source.note(f"skipped {counted(count, 'line')} above line {rows[count].line} as a title")


def _title_rows(rows: list[_Row]) -> int:
    """Return how many rows of one cell come before the first with several."""
    return next((at for at, row in enumerate(rows[:_TITLE_ROWS]) if len(row.cells) > 1), 0)


def find_layout(source: Input, options: Options) -> Layout:
    """Return a table's separator, header and start, detecting what the options leave open."""
    data = source.data
    given = None if options.separator is None else parse_separator(options.separator)
    for kind, marker in MARKERS.items():
        if data.startswith(marker.encode()):
            return Layout(given or SPACE, 0, declared=kind)
    if (konect := _KONECT.match(data)) and not options.header:
        return Layout(given or find_separator(source, 0), 0, declared=konect[1].decode())
    hint = _EXCEL_HINT.match(data)
    top = hint.end() if hint else 0
    separator = given or (hint[1].decode() if hint else find_separator(source, top))
    preamble = _PREAMBLE.match(data, top)
    if options.header is False:
        return Layout(separator, top)
    rows = _first_rows(source, separator, top)
    given_names = filter(None, [*parse_columns(options.columns), options.time.column])
    wanted = [name.casefold() for name in given_names if re.search(r"[^\d\s,+:.]", name)]
    if wanted and options.columns is None and not any(_has(row.cells, wanted) for row in rows):
        wanted = []  # the header is still to be found, for the message that it lacks the time
    above = _title_rows(rows) * (separator != SPACE)
    beside_index = _names_beside_index(rows[above:], separator)
    comments = data[top : preamble.end() if preamble else top]
    if rows and not (_is_header(rows, 0, wanted) or _are_known(beside_index)):
        names = _commented_names(comments, separator, len(rows[0].cells), wanted)
        if names:
            return Layout(separator, top + len(comments), names)
    if beside_index:
        _note_title(source, rows, above)
        return Layout(separator, rows[above].end, beside_index, indexed=True)
    at = _header_row(rows, wanted)
    titled = separator != SPACE and _opens_with_title(rows)
    if at is None and options.header and rows:
        at = int(titled)
    if at is None and titled:
        source.note(f"skipped line {rows[0].line} as a title; --no-header keeps it")
        top = rows[0].end
    if at is None:
        return Layout(separator, top)
    header = rows[at]
    _note_title(source, rows, at)
    if options.header is None and not wanted and not surely_names(header.cells):
        text = quoted(separator.join(header.cells))
        source.note(f"line {header.line}, {text}, is not read as data; --no-header keeps it")
    return Layout(separator, header.end, tuple(header.cells))


def _first_rows(source: Input, separator: str, start: int) -> list[_Row]:
    def cells_of(raw: list[bytes]) -> list[str]:
        cells = [unquote(cell.decode()) for cell in raw[:SAMPLED_CELLS]]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    rows = (_Row(line, at, cells_of(raw)) for line, at, raw in raw_rows(source, separator, start))
    return list(islice((row for row in rows if row.cells), 100))


def _names_beside_index(rows: list[_Row], separator: str) -> tuple[str, ...]:
    """Return the header if the first column holds row names, as from R or pandas, or else ``()``.

    Such a header starts with an empty cell, or is one cell short. The result starts with ``""``.
    """
    if len(rows) < 2:
        return ()
    header, index = rows[0].cells, [row.cells[0] for row in rows[1:]]
    if len(set(index)) < len(index) or not all(header[1:]) or len(header) < 2:
        return ()
    numbered = all(map(str.isdecimal, index))
    if not header[0]:
        named = numbered or maybe_names(header) or are_positions(header[1:])
        return tuple(header) if named and separator != SPACE else ()
    short = all(len(row.cells) == len(header) + 1 for row in rows[1:]) and len(rows) > 2
    counted = index == list(map(str, range(1, len(rows)))) and not any(map(is_number, header))
    fresh = not set(header) & {cell for row in rows[1:] for cell in row.cells}
    named = maybe_names(header) or (counted and fresh and len(rows) > 3)
    return ("", *header) if short and named else ()


def _commented_names(
    comments: bytes, separator: str, width: int, wanted: list[str]
) -> tuple[str, ...]:
    """Return the column names in the last comment above the rows, or ``()`` if it has none.

    SNAP and Netzschleuder write their headers so.
    """
    last = comments.rstrip().rpartition(b"\n")[2][:10_000].decode(errors="ignore").lstrip("#% \t")
    for mark in dict.fromkeys([separator, ",", SPACE]):
        try:
            rows = _first_rows(Input("", last.encode()), mark, 0)
        except FileError:
            continue
        names = rows[0].cells if rows else []
        # Prose has "from" and "to" in it too, but not one word for each column.
        fits = len(names) == width or (mark != SPACE and len(names) > width)
        if fits and (_has(names, wanted) if wanted else maybe_names(names)):
            return tuple(names)
    return ()


def _are_known(names: tuple[str, ...]) -> bool:
    """Return whether the result of ``_names_beside_index`` is surely a header, and not data."""
    return maybe_names(names) or are_positions(names[1:])


def _has(cells: list[str], wanted: list[str]) -> bool:
    """Return whether a row has all ``wanted`` names, or the parts of one such as ``to+cc``."""
    names = {cell.casefold() for cell in cells}
    parts = (part.strip() for name in set(wanted) - names for part in re.split(r"[,+:]|\.\.", name))
    return all(part in names or part.isdecimal() for part in parts)


def _is_header(rows: list[_Row], at: int, wanted: list[str]) -> bool:
    cells, below = rows[at].cells, rows[at + 1 :]
    if wanted:
        return _has(cells, wanted)
    if below and len(cells) > 2 * max(len(row.cells) for row in below) + 1:
        return False
    if surely_names(cells) and at == 0:
        return not (below and surely_names(below[0].cells) and _is_title(rows[0], below[0]))
    if not maybe_names(cells):
        return False

    def stem(cell: str) -> str:
        return re.sub(r"(\d{1,9}|(?<=[_ ])\w|(?<=[a-z])[A-Z])$", "", cell)

    words = [cell for cell in cells if cell and not (surely_names(cells) and is_number(cell))]
    stems = {stem(cell) if len(cell) > 1 else None for cell in words}  # years may name columns
    letters = any(len(cell) == 1 for cell in cells)
    return not any(
        stem(cell) in stems or (letters and len(cell) == 1 and cell.isalpha())
        for row in below
        for cell in row.cells
    ) and (bool(below) or surely_names(cells))


def _is_title(row: _Row, header: _Row) -> bool:
    filled, names = (set(each.cells) - {""} for each in (row, header))
    return len(filled) != len(names) and not filled <= names


def _opens_with_title(rows: list[_Row]) -> bool:
    """Return whether the first row is a lone phrase above a blank line, unlike all other rows."""
    if len(rows) < 3 or len(rows[0].cells) > 1 or " " not in rows[0].cells[0]:
        return False
    apart = rows[1].line > rows[0].line + 1 and rows[2].line == rows[1].line + 1
    return apart and all(row.cells[1:] and rows[0].cells[0] not in row.cells for row in rows[1:])


def _header_row(rows: list[_Row], wanted: list[str]) -> int | None:
    """Return the header's index in ``rows``, or None.

    The header is the last row that is not data: one of known names, or of words above numbers.
    """
    for at, header in enumerate(rows[:_TITLE_ROWS]):
        if _is_header(rows, at, wanted):
            apart = at and header.line > rows[at - 1].line + 1
            if wanted or apart or all(_is_title(row, header) for row in rows[:at]):
                return at
    below = {cell for row in rows[1:] for cell in row.cells[:2]}
    unlike = below and not any(is_number(cell) or cell[1:].isdecimal() for cell in below)
    if unlike and are_positions(rows[0].cells):
        return 0
    numeric = [all(is_number(cell) for cell in row.cells if cell) for row in rows]
    at = numeric.index(True) if any(numeric) else 0
    if 0 < at <= min(_TITLE_ROWS, len(rows) - at) and all(numeric[at:]):
        last = rows[at - 1].cells
        if len(last) != len(rows[at].cells) or not any(map(is_number, last)):
            return at - 1
    for at, header in enumerate(rows[:_TITLE_ROWS]):
        if _heads_numbers(header, rows[at + 1 :]):
            return at
        if len(header.cells) > 1:
            break
    return None


def _heads_numbers(header: _Row, below: list[_Row]) -> bool:
    """Return whether a row of words has a column of nothing but numbers or dates under it."""
    if len(below) < 2 or len(header.cells) < 2 or any(map(is_number, header.cells)):
        return False
    if set(header.cells) & {cell for row in below for cell in row.cells if cell}:
        return False
    full = [row.cells for row in below if len(row.cells) == len(header.cells)]
    columns = zip(*full, strict=True)
    return 2 * len(full) > len(below) and any(
        all(map(is_number, cells)) or (all(map(is_date, cells)) and not is_date(name))
        for name, cells in zip(header.cells, columns, strict=True)
    )
