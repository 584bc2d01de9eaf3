"""Signs that a table was not read as its author meant. None changes the result."""

import re
import unicodedata

import numpy as np

from shyre.files.input import Input, counted, quoted
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import SPACE, Column, Table


def warn_of_odd_labels(source: Input, column: Column, labels: list[str]) -> None:
    """Warn of a few words among numeric labels: often a footer, a header or a separator."""
    joined = "".join(labels)
    if joined.isascii() and joined.isdecimal():
        return
    strays = len(labels) - sum(map(str.isdecimal, labels))
    if 0 < strays <= len(labels) // 4:
        stray = next(label for label in labels if not label.isdecimal())
        source.warn(
            f"labels are whole numbers except for {strays:,}, such as {quoted(stray)} on line "
            f"{column.lines[column.equals(stray)].min()}; all were read as nodes"
        )
    elif twins := _twins(labels, joined):
        one, other = (quoted(label).encode("ascii", "backslashreplace").decode() for label in twins)
        source.warn(f"the labels {one} and {other} look alike, but were read as two nodes")


def _twins(labels: list[str], joined: str) -> tuple[str, str] | None:
    """Two labels that differ only in how a space, an accent or a whole number is written."""
    if unicodedata.is_normalized("NFKC", joined) and not (".0" in joined or "+" in joined):
        return None
    seen: dict[str, str] = {}
    for label in labels:
        plain = unicodedata.normalize("NFKC", label)
        if re.fullmatch(r"[0-9]+\.0+|[0-9](\.[0-9]+)?[eE]\+[0-9]+", plain):
            plain = f"{float(plain):.17g}"
        if seen.setdefault(plain, label) != label:
            return seen[plain], label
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
    """Warn of comments that look like rows whose first label is such as ``#topic``."""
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
