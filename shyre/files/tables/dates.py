"""From a column of text to times: numbers, dates or labels."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.hypergraphs.times import plain_dates

DAY_FIRST, MONTH_FIRST, LABELS = TIME_FORMATS = ("day-first", "month-first", "labels")

_MISSING = ("", "na", "n/a", "nan", "nat", "null", "none", "<na>")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)(?:\2(\d\d?))?(?![\d.])(.*)", re.A)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)", re.A)
_MONTH = r"(?<![a-z])(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}"
_IN_WORDS = re.compile(rf"{_MONTH}\.?[-/ ,]*(\d\d?\w{{0,2}}[-/ ,]+([\d:]+ (\w+ )?)?)?\d\d", re.I)
_OTHER_ISO = re.compile(r"\d{4}-W\d\d|\d{8}T\d\d")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?(Z|[-+][\d:]+)?", re.I)


def is_date(text: str) -> bool:
    """Whether it is spelled as a date with a year, though it may be no valid one."""
    if len(text) > 60 or numbers.is_number(text):
        return False
    patterns = (_YEAR_FIRST.match, _YEAR_LAST.match, _OTHER_ISO.match, _IN_WORDS.search)
    return any(found(text) for found in patterns)


def is_clock(text: str) -> bool:
    """Whether it is a time of day."""
    return _CLOCK.fullmatch(text) is not None


def read_times(source: Input, column: Column, spelling: str | None = None) -> np.ndarray:
    """A time for each cell. Most of the cells decide whether they are numbers, dates or labels.

    Args:
        spelling: one of ``TIME_FORMATS``.
    """
    if spelling not in (None, *TIME_FORMATS):
        raise ShyreError(f"--time-format is one of {', '.join(TIME_FORMATS)}, not {spelling!r}")
    cells, texts = column.numbered()
    rows = np.bincount(cells, minlength=len(texts))

    def refuse(bad: Any, cause: str) -> None:
        column.refuse(source, np.asarray(bad, bool)[cells], cause)

    missing = [text.lower() in _MISSING for text in texts]
    refuse(missing, "the time is missing; fill it in or delete the row, or give --time none")
    numeric = np.array(list(map(numbers.is_number, texts)), bool)
    if spelling != LABELS and 2 * rows[numeric].sum() >= len(cells):
        cause = "the time {} is not a plain number, as the others are; correct it, or give"
        grouped = np.array(["," in text[-4:-3] for text in texts], bool)
        refuse(~numeric | grouped, f"{cause} --time-format labels")
        values = numbers.times(source, column)
        if (values % 1 == 0).all() and (np.abs(values) < 2**53).all():
            return values.astype(np.int64)
        if values.dtype.kind == "i" or len(np.unique(values)) == len(texts):
            return values  # or else chapter 1.10 is not chapter 1.1
    elif spelling != LABELS and 2 * sum(map(is_date, texts[:1000])) >= len(texts[:1000]):
        day_first = spelling == DAY_FIRST if spelling else _is_day_first(source, column)
        dates = [_date(text, day_first) for text in texts]
        cause = "the date {} cannot be read; write it as 2024-12-31, or give --time-format labels"
        refuse([date is None for date in dates], cause)
        return plain_dates(np.array(dates, "M8[us]"))[cells]
    return np.array(texts, object)[cells]


def _is_day_first(source: Input, column: Column) -> bool:
    """By the dates whose first or second number is over 12."""
    cells, texts = column.numbered()
    found = (_YEAR_LAST.match(text) for text in texts)
    one, other = np.array([(int(m[1]), int(m[3])) if m else (0, 0) for m in found]).T[:, cells]
    if (one > 12).any() and (other > 12).any():
        days, months = sorted([one > 12, other > 12], key=np.argmax)
        earlier = quoted(texts[cells[days.argmax()]])
        cause = f"has its day and month in another order than {earlier}; write both as 2024-12-31"
        column.refuse(source, months, "the date {} " + cause)
    if not (one > 12).any() and not (other > 12).any():
        flags = f"--time-format {DAY_FIRST} or --time-format {MONTH_FIRST}"
        column.refuse(
            source, one != other, f"the date {{}} may be day-first or month-first; give {flags}"
        )
    return bool((one > 12).any())


def _date(text: str, day_first: bool) -> datetime | None:
    """In UTC if it names its offset."""
    if not is_date(text):
        return None
    if found := _YEAR_FIRST.match(text):
        year, month, day, clock = int(found[1]), int(found[3]), int(found[4] or 1), found[5]
    elif found := _YEAR_LAST.match(text):
        day, month = (int(found[1]), int(found[3]))[:: 1 if day_first else -1]
        year, clock = _full_year(int(found[4])), found[5]
    if found:
        text = f"{year:04}-{month:02}-{day:02} {clock.lstrip('T ,_')}".rstrip()
    with suppress(ValueError, OverflowError):
        try:
            date = datetime.fromisoformat(text)
        except ValueError:
            if found and not re.match(r"[T ,_]+\d", clock):
                return None
            date = _parser().parse(text, datetime.min, tzinfos=lambda _, offset: offset or 0)
            datetime(year, month, day) if found else None  # the library would swap the two
        if date.year > 1:
            return date.astimezone(UTC).replace(tzinfo=None) if date.tzinfo else date
    return None


def _full_year(year: int) -> int:
    return year if year > 99 else year + (1900 if year >= 69 else 2000)


@cache
def _parser() -> Any:
    """The library's own rule for years of two digits depends on today's date."""
    from dateutil import parser

    class Rules(parser.parserinfo):
        def convertyear(self, year: int, century_specified: bool = False) -> int:
            return year if century_specified else _full_year(year)

    return parser.parser(Rules())
