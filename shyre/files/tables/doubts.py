"""Warnings that a table may have been misread. None of them changes the result."""

import re
import unicodedata
from itertools import groupby, permutations

import numpy as np

from shyre.files.input import Input, counted, quoted
from shyre.files.tables.names import are_positions
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import SPACE, Column, Table


def warn_of_odd_labels(source: Input, column: Column, labels: list[str]) -> bool:
    """Warn of a few words among numeric labels, or of look-alike labels. Return True if it did."""
    joined = "".join(labels)
    if joined.isascii() and joined.isdecimal():
        return False
    strays = len(labels) - sum(map(str.isdecimal, labels))
    if 0 < strays <= len(labels) // 4:
        stray = next(label for label in labels if not label.isdecimal())
        source.warn(
            f"labels are whole numbers except for {strays:,}, such as {quoted(stray)} on line "
            f"{column.lines[column.equals(stray)].min()}; all were read as nodes"
        )
        return True
    return warn_of_twins(source, labels)


def warn_of_missing_values(source: Input, column: Column, labels: list[str]) -> None:
    """Warn of a label such as ``NA``, which may be Namibia or no value."""
    if mark := next((mark for mark in ("-", "NA", "NaN", "nan", "#N/A") if mark in labels), None):
        line = column.lines[column.equals(mark)][0]
        source.warn(f"{quoted(mark)} on line {line} was read as a node, but may mean no value")


def warn_of_twins(source: Input, labels: list[str]) -> bool:
    """Warn of two labels that look alike, such as ``Anna`` and ``anna``. Return True if it did."""
    if twins := _twins(labels, "".join(labels)):
        one, other = (quoted(label).encode("ascii", "backslashreplace").decode() for label in twins)
        source.warn(f"the labels {one} and {other} look alike, but were read as two nodes")
    return twins is not None


def warn_of_titles(source: Input, table: Table) -> None:
    """Warn of a line that was read as a hyperedge but may be a title.

    Its words occur nowhere else, and it follows one of few blank lines, ends with a colon, or has a
    label shaped like no other.
    """
    owners, some_row = table.flat().lines, np.zeros(len(table.texts), np.int64)
    some_row[table.cells] = owners
    shared = np.bincount(table.cells, some_row[table.cells] != owners)[table.cells] > 0
    if len(table) < 4 or shared.mean() < 0.2:
        return
    lone = np.flatnonzero(~np.logical_or.reduceat(shared, table.starts))
    if not 0 < len(lone) <= max(2, len(table) // 100):
        return
    rows = [table.cells[table.starts[row] :][: table.widths[row]].tolist() for row in lone]
    others = set(table.cells[:: len(table.cells) // 100_000 + 1].tolist()).difference(*rows)
    shapes = {_shape(table.texts[cell]) for cell in others}
    gaps = np.diff(table.lines, prepend=table.lines[0]) > 1
    for row, cells in zip(lone, rows, strict=True):
        words = [table.texts[cell] for cell in cells]
        unlike = len(shapes) <= 4 and not shapes.issuperset(map(_shape, words))
        apart = gaps[row] and 4 * gaps.sum() <= len(table)
        if row and (unlike or apart or words[-1].endswith(":")) and not all(map(is_number, words)):
            return source.warn(
                f"line {table.lines[row]}, {quoted(' '.join(words))}, was read as a hyperedge; if "
                "it is a title, put # before it"
            )


def _shape(label: str) -> str:
    """Return a label's pattern of capitals, small letters and digits: ``Aa9`` for ``Gene12``."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in label
    )
    return "".join(kind for kind, _ in groupby(kinds))


def warn_of_odd_first_row(source: Input, table: Table) -> None:
    """Warn if a first row of numbers may be pandas' column names, or counts of rows and nodes."""
    first = table.cells[: table.widths[0]]
    words, rest = [table.texts[cell] for cell in first[:4]], table.cells[len(first) :]
    are_counts = all(word.isdecimal() and len(word) < 10 for word in words)
    if len(table) < 4 or not 2 <= len(first) <= 3 or not are_counts:
        return
    counts, nodes = list(map(int, words[:2])), np.count_nonzero(np.bincount(rest))
    if are_positions(words) and not np.isin(first, rest).any():
        what = "pandas' names for the columns"
    elif any(
        rows == len(table) - 1 and nodes <= n <= 1.2 * nodes for rows, n in permutations(counts)
    ):
        what = "the counts of the rows and the nodes"
    else:
        return
    source.warn(f"line {table.lines[0]} was read as data; if it is {what}, use --header")


def _twins(labels: list[str], joined: str) -> tuple[str, str] | None:
    """Return two labels that look alike, or None.

    They differ only in how a space, an accent, a capital, a last full stop or a whole number is
    written. ``joined`` is all the labels as one string.
    """
    plain = unicodedata.is_normalized("NFKC", joined) and joined == joined.lower()
    if plain and not any(mark in joined for mark in ".+ "):
        return None
    seen: dict[str, str] = {}
    for label in labels:
        key = unicodedata.normalize("NFKC", label)
        key = key.strip().removesuffix(".").lower() if len(key) > 3 else key
        if key[:1].isdecimal() and re.fullmatch(r"[0-9]+\.0+|[0-9](\.[0-9]+)?e\+[0-9]+", key):
            key = f"{float(key):.17g}"
        if seen.setdefault(key, label) != label:
            return seen[key], label
    return None


def note_unlike_first_row(source: Input, table: Table) -> None:
    """Note a first row whose words never come again, as it may be an unknown header."""
    first, second = (table.cells[table.starts[i] :][: table.widths[i]] for i in (0, 1))
    # Numbers can be a header too: pandas writes 0,1 above columns that have no names.
    if all(is_number(table.texts[cell]) for cell in [*first[:200], *second[:200]]):
        return
    if not np.isin(table.cells[len(first) :], first[first > 0]).any():
        words = " ".join(table.texts[cell] for cell in first[:200])
        source.note(
            f"line {table.lines[0]}, {quoted(words)}, was read as data; "
            "if it is a header or a title, use --header"
        )


def warn_of_commented_rows(source: Input, separator: str, start: int) -> None:
    """Warn of lines that were skipped as comments, but may be rows that start with ``#topic``."""
    if source.data.find(b"#", start) < 0 and source.data.find(b"%", start) < 0:
        return
    between = r"[ \t]" if separator == SPACE else re.escape(separator)
    row = re.compile(rf"(?m)^[#%][^\s#%][^\n]*?{between}".encode())
    if first := row.search(source.data, start):
        lines = counted(sum(1 for _ in row.finditer(source.data, start)), "line")
        source.warn(
            f"skipped {lines} starting with # or %, first line {source.line_at(first.start())}; "
            "put a label that starts so in double quotes"
        )
