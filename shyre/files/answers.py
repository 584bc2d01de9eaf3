"""The table of questions and answers: a row for each group, and a column for each member.

Its columns are ``answer``, any ``time``, and ``member_1``, ``member_2`` and so on. Directed groups
have ``tail_1, ...`` and ``head_1, ...`` in place of those, and a line's members are in its order.
"""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from shyre.files.input import Input, quoted
from shyre.files.tables.sheet import is_missing, rows_with_header, value_of
from shyre.files.tables.table import guard
from shyre.hypergraphs.ends import HEAD, TAIL
from shyre.hypergraphs.sets import Sets, offsets_of

ANSWER, TIME, MEMBER = "answer", "time", "member"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_NUMBER = r"[$€£(]?[0-9.,][-0-9.,/:% )t]*(?:e[-+]?[0-9]+| [ap]m?)?"
REREAD = re.compile(
    r"(?!(?:0|-?[1-9][0-9]{0,10})\Z)(?:\s*[-=+@']"
    rf"|(?:true|false|{_NUMBER}|{_MONTH}[-/ .]*[0-9][0-9, ]*|[0-9]+[-/ .]*{_MONTH}[-/ .0-9]*)\Z)",
    re.IGNORECASE,
)
"""The texts that a spreadsheet would take for a formula, a date, or a number spelled otherwise."""

_YES, _NO = ("yes", "y", "1", "1.0", "true"), ("no", "n", "0", "0.0", "false")
_COLUMN = re.compile(rf"({MEMBER}|{TAIL}|{HEAD})[ _]?([0-9]*)")


class Answer(NamedTuple):
    """What the user said of one group.

    Attributes:
        line: its line in a file, or its row in an object.
        sides: the members, or else the tails and the heads.
        time: as it was given, or None.
    """

    source: Input
    line: int
    yes: bool
    sides: tuple[list[Any], ...]
    time: Any = None

    def error(self, cause: str) -> Exception:
        """Return an error that names the file and line, or the row, of this answer."""
        return self.source.error(cause, self.line)


def as_text(label: str) -> str:
    """Return the label, with an apostrophe before it if a spreadsheet would alter it.

    >>> [as_text(label) for label in ("Ann", "12", "007", "1e5", "SEPT2", "=a")]
    ['Ann', '12', "'007", "'1e5", "'SEPT2", "'=a"]
    """
    return f"'{label}" if REREAD.match(label) else label


def verdict(source: Input, given: Any, line: int) -> bool | None:
    """Parse an answer cell: return True for yes, False for no, and None if it is blank."""
    text = "" if is_missing(given) else str(given).strip().lower()
    if text and text not in (*_YES, *_NO):
        advice = "write yes or no, or leave it blank"
        raise source.error(f"the answer {quoted(str(given))} cannot be read; {advice}", line)
    return text in _YES if text else None


def read_answers(source: Input) -> list[Answer]:
    """Read the answered rows of a table of questions. Unknown columns are ignored."""
    table = rows_with_header(source)
    # The splitter takes the apostrophe off a formula, and here every text must still have its own.
    texts = table.texts if source.columns is not None else list(map(guard, table.texts))
    rows = [[texts[cell] for cell in row] for row in Sets(table.cells, offsets_of(table.widths))]
    return answers_in(source, rows, table.lines.tolist())


def answers_in(source: Input, rows: Sequence[Sequence[Any]], lines: Sequence[int]) -> list[Answer]:
    """Return an ``Answer`` for each row of values whose answer is not blank.

    The first row is the header, which may come again where two tables were joined. ``lines`` has
    the line number of each row.
    """
    header = rows[0] if rows else []
    names = _roles(source, header, lines[0] if rows else 0)
    answers = []
    for row, line in zip(rows[1:], lines[1:], strict=True):
        if ANSWER in (str(cell).strip().lower() for cell in row[: names.index(ANSWER) + 1][-1:]):
            header, names = row, _roles(source, row, line)  # two tables were joined
            continue
        cells: dict[str, list[Any]] = {name: [] for name in (ANSWER, TIME, MEMBER, TAIL, HEAD, "")}
        for place in sorted(range(len(row)), key=partial(_number, header)):
            cell = value_of(row[place])
            if not is_missing(cell) and cell != "":
                if place >= len(names) and names[-1] not in (MEMBER, HEAD):
                    raise source.error("has more fields than the header", line)
                cells[names[min(place, len(names) - 1)]].append(cell)
        if (yes := verdict(source, next(iter(cells[ANSWER]), None), line)) is not None:
            sides = (cells[MEMBER],) if MEMBER in names else (cells[TAIL], cells[HEAD])
            answers.append(Answer(source, line, yes, sides, next(iter(cells[TIME]), None)))
    return answers


def _number(header: Sequence[Any], place: int) -> float:
    """Return the number in a column's name, such as 2 for ``member_2``, or else infinity.

    Sorting by it restores the order of a line's members if columns were moved.
    """
    found = _COLUMN.fullmatch(str(header[place]).strip().lower()) if place < len(header) else None
    return int(found[2]) if found and found[2] else float("inf")


def _roles(source: Input, header: Sequence[Any], line: int) -> list[str]:
    """Return each column's role: answer, time, member, tail, head, or "" for none.

    An unnamed column after one of members or heads has the same role as that one.
    """
    roles: list[str] = []
    for name in (str(each).strip().lower() for each in header):
        found = _COLUMN.fullmatch(name)
        before = roles[-1] if roles and roles[-1] in (MEMBER, HEAD) and not name else ""
        roles.append(found[1] if found else name if name in (ANSWER, TIME) else before)
    if roles.count(ANSWER) != 1 or (MEMBER in roles) == (TAIL in roles or HEAD in roles):
        needed = "the columns answer, member_1, member_2 and so on, as `shyre ask` writes them"
        raise source.error(f"needs a header with {needed}", line or None)
    return roles
