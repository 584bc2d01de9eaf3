"""Rows of text cells as arrays: each distinct text is kept once, and a cell is its number."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from shyre.files import limits
from shyre.files.input import Input, quoted
from shyre.files.tables.spellings import Spellings
from shyre.hypergraphs.sets import Sets, offsets_of, stacked

SPACE = " "
"""As a separator, any run of spaces and tabs."""

_CHUNK_BYTES = 1 << 18
_QUOTED = r'"(?:[^"]++|"")*+"'
_IS_QUOTED = re.compile(_QUOTED).fullmatch
_BLANKS = " \t\v\f"
FORMULA = re.compile(r"(?!-[0-9]+\Z)'*\s*[-=+@]")


@dataclass(frozen=True, eq=False)
class Column:
    """A sequence of text cells, where cell ``i`` has the text ``texts[cells[i]]``.

    ``texts[0]`` is the empty cell. ``lines[i]`` is the cell's line in the file, or 0 if unknown.
    """

    cells: np.ndarray
    texts: list[str]
    lines: np.ndarray

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Column":
        """Make a column from the text of each cell. The cells are on lines 1, 2 and so on."""
        numbers = {"": 0}
        cells = np.array([numbers.setdefault(text, len(numbers)) for text in texts], np.int32)
        return cls(cells, list(numbers), np.arange(1, len(cells) + 1))

    def tolist(self) -> list[str]:
        """Return the text of each cell."""
        return [self.texts[cell] for cell in self.cells.tolist()]

    def take(self, selection: np.ndarray | slice) -> "Column":
        if isinstance(selection, np.ndarray) and selection.dtype == bool and selection.all():
            return self
        return Column(self.cells[selection], self.texts, self.lines[selection])

    def equals(self, text: str) -> np.ndarray:
        return self.cells == (self.texts.index(text) if text in self.texts else -1)

    def distinct(self) -> list[str]:
        """Return each text that some cell has."""
        used = np.zeros(len(self.texts), bool)
        used[self.cells] = True
        return list(map(self.texts.__getitem__, np.flatnonzero(used).tolist()))

    def numbered(self) -> tuple[np.ndarray, list[str]]:
        """Return the cells renumbered from 0 without gaps, and the text of each number."""
        used = np.zeros(len(self.texts), bool)
        used[self.cells] = True
        texts = list(map(self.texts.__getitem__, np.flatnonzero(used).tolist()))
        return (np.cumsum(used, dtype=np.int32) - 1).take(self.cells), texts

    def refuse(self, source: Input, bad: np.ndarray, cause: str) -> None:
        """Raise for the first cell that is ``bad``, whose text replaces ``{}`` in ``cause``."""
        if bad.any():
            first = bad.argmax()
            text = quoted(self.texts[self.cells[first]])
            raise source.error(cause.replace("{}", text), int(self.lines[first]) or None)


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of text cells, stored end to end as positions in ``texts``.

    Row ``i`` has ``widths[i]`` of the ``cells``, and is on line ``lines[i]``. No row that was split
    from text is blank or ends in an empty cell.
    """

    cells: np.ndarray
    widths: np.ndarray
    texts: list[str]
    lines: np.ndarray

    def __len__(self) -> int:
        return len(self.widths)

    @cached_property
    def starts(self) -> np.ndarray:
        return offsets_of(self.widths)[:-1]

    def width(self, header: Sequence[str] = ()) -> int:
        """Return the number of columns: that of the longest row, or of a longer ``header``."""
        return max(int(self.widths.max(initial=0)), len(header))

    def first_row(self) -> list[str]:
        """Return the texts of the first row, or an empty list if there are no rows."""
        return [self.texts[cell] for cell in self.cells[: self.widths[:1].sum()]]

    def column(self, index: int) -> Column:
        """Return the column at ``index``, with an empty cell where a row is too short."""
        if index < self._even_width:
            return Column(self.cells[index :: self._even_width].copy(), self.texts, self.lines)
        cells = self.cells.take(self.starts + index, mode="clip") if len(self) else self.cells
        return Column(np.where(self.widths > index, cells, 0), self.texts, self.lines)

    @cached_property
    def _even_width(self) -> int:
        """The width of the rows, or 0 if they differ."""
        return self.width() if len(self.cells) == self.width() * len(self) else 0

    def take(self, rows: np.ndarray) -> "Table":
        """Return the table of these rows alone."""
        cells = Sets(self.cells, offsets_of(self.widths)).take(rows).members
        return Table(cells, self.widths[rows], self.texts, self.lines[rows])

    def without_first_column(self) -> "Table":
        """Return the table without its first column, and without rows that have nothing else."""
        kept, cells = self.widths > 1, np.delete(self.cells, self.starts)
        return Table(cells, self.widths[kept] - 1, self.texts, self.lines[kept])

    @property
    def places(self) -> np.ndarray:
        """``(cells, 2)``: the row and the column of each cell."""
        rows = np.repeat(np.arange(len(self)), self.widths)
        return np.column_stack([rows, np.arange(len(rows)) - self.starts[rows]])

    def flat(self) -> Column:
        """Return all the cells as one column, row after row."""
        return Column(self.cells, self.texts, np.repeat(self.lines, self.widths))


def split_table(source: Input, separator: str, start: int = 0) -> Table:
    """Split the text from byte ``start`` on into a table, skipping comments and blank rows."""
    marks = sum(map(source.data.count, b" \t" if separator == SPACE else separator.encode()))
    limits.check_limit(source.path, "the number of separators", marks, limits.MAX_SEPARATORS)
    # A small file is not worth compiling for.
    quick = split_quickly(source, separator, start) if len(source.data) > _CHUNK_BYTES else None
    return split_carefully(source, separator, start) if quick is None else quick


def split_quickly(source: Input, separator: str, start: int = 0) -> Table | None:
    """Split many lines at a time. Return None if a quote may hide a separator or a line end."""
    spellings, line = Spellings(), source.line_at(start)
    cells, widths = stacked(_chunks(source.data, separator, start, spellings))
    joined = spellings.joined().decode()
    del spellings  # its hash table is as large as the cells
    if '"' in joined:
        texts = (text.strip(_BLANKS) for text in joined.split("\0") if '"' in text)
        if any(text[0] == '"' and not _IS_QUOTED(text) for text in texts):
            return None
    lines = np.arange(line, line + len(widths), dtype=np.int32)
    return _tidy(cells, widths, lines, joined, separator)


def _chunks(
    data: bytes, separator: str, start: int, spellings: Spellings
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield for each chunk of lines its cells, numbered by ``spellings``, and each line's width."""
    comment = _comment(separator)
    yield np.empty(0, np.int32), np.empty(0, np.int32)
    while start < len(data):
        stop = data.find(b"\n", start + _CHUNK_BYTES) + 1 or len(data)
        chunk, start = data[start:stop].removesuffix(b"\n") + b"\n", stop
        if b"#" in chunk or b"%" in chunk:
            chunk = comment.sub(b"", chunk)
        codes = np.frombuffer(bytearray(chunk), np.uint8)
        line_ends = codes == ord("\n")
        if separator == SPACE:
            blank = (codes == ord(" ")) | ((codes >= ord("\t")) & (codes <= ord("\r")))
            changes = np.flatnonzero(np.diff(blank, prepend=True))
            starts, stops = changes[::2].copy(), changes[1::2].copy()
        else:
            stops = np.flatnonzero(line_ends | (codes == ord(separator)))
            starts = np.append(0, stops[:-1] + 1)
        widths = np.diff(np.searchsorted(stops, np.flatnonzero(line_ends), "right"), prepend=0)
        yield spellings.number(codes, starts, stops), widths


def split_carefully(source: Input, separator: str, start: int = 0) -> Table:
    """Split one row at a time, which allows separators and line ends within quotes."""
    numbers = defaultdict(count(1).__next__, {b"": 0})
    cells, widths, lines = array("i"), array("i"), array("i")
    for line, _, row in raw_rows(source, separator, start):
        cells.extend(map(numbers.__getitem__, row))
        widths.append(len(row))
        lines.append(line)
    joined = b"\0".join(numbers).decode()
    return _tidy(np.array(cells), np.array(widths), np.array(lines), joined, separator)


def raw_rows(source: Input, separator: str, start: int) -> Iterator[tuple[int, int, list[bytes]]]:
    """Yield each row's line number, the byte offset after it, and its cells with any quotes."""
    data, line = source.data, source.line_at(start)
    comment, mark = _comment(separator), None if separator == SPACE else separator.encode()
    pad = f"[{_BLANKS.replace(separator, '') if mark else _BLANKS}]*+"
    if mark:
        end = re.escape(separator)
        pattern = rf'({pad}{_QUOTED}{pad}|{pad}(?!")[^{end}\n]*+)(?:{end}|(?=(\n|\Z)))'
    else:
        pattern = rf'{pad}({_QUOTED}(?!\S)|[^"\s]\S*+){pad}(?=(\n|\Z)|.)'
    next_cell = re.compile(pattern.encode()).match
    while start < len(data):
        stop = data.find(b"\n", start)
        text = data[start:stop] if stop >= 0 else data[start:]
        stop = start + len(text)
        if text and not comment.match(text):
            row = [] if b'"' in text else text.split(mark)
            position, more = start, b'"' in text
            while more:
                if not (cell := next_cell(data, position)):
                    cause = "a quoted field is not closed, or has text after its closing quote"
                    raise source.error(cause, source.line_at(position))
                row.append(cell[1])
                stop = position = cell.end()
                more = cell[2] is None
            yield line, stop + 1, row
        line += data.count(b"\n", start, stop) + 1
        start = stop + 1


def unquote(spelled: str) -> str:
    """Return a cell's text without its quotes. Space around it is kept only inside the quotes."""
    text = spelled.strip()
    return text[1:-1].replace('""', '"') if text[:1] == '"' and _IS_QUOTED(text) else text


def guard(text: str) -> str:
    """Return the text, with an apostrophe before it if a spreadsheet would run it as a formula."""
    return f"'{text}" if FORMULA.match(text) else text


def unguarded(texts: list[str]) -> list[str]:
    """Return the texts without the apostrophes of :func:`guard`, unless that would merge two."""
    bare = [t[1:] if t[:1] == "'" and FORMULA.match(t[1:]) else t for t in texts]
    return bare if len(set(bare)) == len(set(texts)) else texts


def _comment(separator: str) -> re.Pattern[bytes]:
    return re.compile(rb"(?m)^[ \t]*+[#%].*" if separator == SPACE else rb"(?m)^ *+[#%].*")


def _tidy(
    cells: np.ndarray, widths: np.ndarray, lines: np.ndarray, joined: str, separator: str
) -> Table:
    """Build a table from split cells, whose raw texts are in ``joined`` with a NUL between them.

    Texts that are equal once unquoted are merged. Trailing empty cells and blank rows are dropped.
    """
    texts = joined.split("\0")
    if re.search(r"""["'\s]""", joined):
        texts = list(map(unquote, texts))
        if separator != SPACE and "'" in joined:
            texts = unguarded(texts)
        merged = Column.of(texts)
        cells, texts = merged.cells[cells], merged.texts
    if not cells.all():
        filled = np.append(-1, np.flatnonzero(cells))
        offsets = offsets_of(widths)
        last = filled[np.searchsorted(filled, offsets[1:]) - 1]
        cells = cells[np.arange(len(cells)) <= np.repeat(last, widths)]
        widths = np.maximum(last + 1 - offsets[:-1], 0).astype(np.int32)
    return Table(cells, widths[widths > 0], texts, lines[widths > 0])
