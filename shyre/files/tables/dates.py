"""From a column of text to times: numbers, dates or labels."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from email.utils import parsedate_to_datetime
from functools import cache
from typing import Any
from unicodedata import normalize
from zoneinfo import ZoneInfo

import numpy as np

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.hypergraphs.times import plain_dates, spelled_dates, ticks_per_second

_ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
"""For each way to write a date in numbers, the places of its year, month and day."""

LABELS, SERIAL = "labels", "serial"
TIME_FORMATS = (*_ORDERS, SERIAL, LABELS)
MISSING = ("", "na", "n/a", "nan", "nat", "null", "none", "<na>")
"""What stands for a missing value, in any case."""

_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)(?:\2(\d\d?))?(?![\d.])(.*)", re.A)
_IN_NUMBERS = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)", re.A)
_MONTH = r"(?<![a-z])(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}"
_IN_WORDS = re.compile(rf"{_MONTH}\.?[-/ ,]*(\d\d?\w{{0,2}}[-/ ,]+([\d:]+ (\w+ )?)?)?\d\d", re.I)
_OTHER_ISO = re.compile(r"\d{4}-W\d\d|\d{8}[T ]\d\d")
_CLOCK = re.compile(r"\d\d?[:h]\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?(Z|[-+][\d:]+)?", re.I)
_DOTTED_CLOCK = re.compile(r"(?<=\d[T ])(\d\d?)[.h](\d\d)(?:\.(\d\d))?(?![\d.])")
_SAMPLE = 200


def is_date(text: str) -> bool:
    """Return whether the text is shaped like a date with a year. It need not be a valid date."""
    if len(text) > 70 or numbers.is_number(text):
        return False
    patterns = (_YEAR_FIRST.match, _IN_NUMBERS.match, _OTHER_ISO.match, _IN_WORDS.search)
    return any(found(text) for found in patterns)


def is_clock(text: str) -> bool:
    """Return whether the text is a time of day, such as ``14:30``."""
    return _CLOCK.fullmatch(text) is not None


def mostly(test: Callable[[str], bool], column: Column) -> bool:
    """Return whether over half of a column's first non-empty cells pass the test."""
    sample = column.cells[column.cells > 0][:_SAMPLE].tolist()
    return 2 * sum(test(column.texts[cell]) for cell in sample) > len(sample)


def zone_named(name: str) -> tzinfo:
    """Return the zone that ``--timezone`` means: a name such as ``Europe/Paris``, or an offset."""
    with suppress(ValueError, KeyError, OSError):
        return ZoneInfo(name)
    with suppress(ValueError, OverflowError):
        if zone := _parsed(f"2000-01-01 00:00 {name}")[0].tzinfo:
            zone.utcoffset(None)
            return zone
    raise ShyreError(f"--timezone is a name such as Europe/Paris, or +09:00, not {quoted(name)}")


def read_times(
    source: Input, column: Column, spelling: str | None = None, zone: str | None = None
) -> np.ndarray:
    """Return an array with a time for each cell: all numbers, all dates or all labels.

    The majority of the cells decides which.

    Args:
        spelling: one of ``TIME_FORMATS``.
        zone: dates become the local time there, and so do numbers that count from 1970.
    """
    if spelling not in (None, *TIME_FORMATS):
        raise ShyreError(f"--time-format is one of {', '.join(TIME_FORMATS)}, not {spelling!r}")
    local = zone_named(zone) if zone else None
    cells, texts = column.numbered()
    if not "".join(texts).isascii() and spelling != LABELS:  # such as a narrow space before PM
        texts = [plain if is_date(plain := normalize("NFKC", text)) else text for text in texts]
    rows = np.bincount(cells, minlength=len(texts))
    lines = np.zeros(len(texts), column.lines.dtype)
    lines[cells[::-1]] = column.lines[::-1]
    order = np.argsort(lines, kind="stable")
    distinct = Column(order + 1, ["", *texts], lines[order])  # each text once, at its first line

    def refuse(bad: Any, cause: str) -> None:
        distinct.refuse(source, np.asarray(bad, bool)[order], cause)

    missing = [text.lower() in MISSING for text in texts]
    refuse(
        missing, "the time is missing; fill it in, skip the row with --where, or give --time none"
    )
    numeric = np.array(list(map(numbers.is_number, texts)), bool)
    if spelling != LABELS and 2 * rows[numeric].sum() >= len(cells):
        cause = "the time {} is not a plain number, as the others are; correct it, or give"
        grouped = np.array(["," in text[-4:-3] for text in texts], bool)
        refuse(~numeric | grouped, f"{cause} --time-format labels")
        values = numbers.times(source, distinct)[np.argsort(order)]
        if spelling == SERIAL:  # days since 1899, as a spreadsheet keeps a date
            refuse((values < 61) | (values > 1e6), "the time {} is no serial number of a date")
            seconds = np.rint(values * 86_400).astype("m8[s]")
            return plain_dates(np.datetime64("1899-12-30") + seconds)[cells]
        if (values % 1 == 0).all() and (np.abs(values) < 2**53).all():
            values = values.astype(np.int64)
        if values.dtype.kind == "i" or len(np.unique(values)) == len(texts):  # 1.10 is not 1.1
            refuse(_in_another_unit(values, rows), "the time {} is in another unit than the others")
            return _as_local(values, local)[cells]
    elif spelling != LABELS and 2 * sum(map(is_date, texts[:1000])) >= len(texts[:1000]):
        places = _ORDERS.get(spelling or "") or _order_of(source, texts, refuse)
        return _dates(source, [_year_first(t, places) for t in texts], local, refuse)[cells]
    return np.array(list(map(str, texts)), object)[cells]


def _in_another_unit(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return a mask of the Unix times that seem to be in another unit than most rows are.

    Such times fall into two sets about a thousandfold apart, as seconds and milliseconds do.
    """
    large = np.sort(values[values > 1e8])
    gaps = np.flatnonzero(large[1:] > 300.0 * large[:-1])
    above = values > (large[gaps[0]] if len(gaps) else np.inf)
    return ~above if 2 * rows[above].sum() > rows.sum() else above


def _as_local(values: np.ndarray, zone: tzinfo | None) -> np.ndarray:
    """Turn times since 1970 into the dates of a zone. Other numbers stay as they are."""
    if zone is None or not len(values) or values.min() < 1e8 or spelled_dates(values) is not None:
        return values
    start = datetime(1970, 1, 1, tzinfo=UTC)
    moments = (start + timedelta(seconds=s) for s in (values / ticks_per_second(values)).tolist())
    dates = [moment.astimezone(zone).replace(tzinfo=None) for moment in moments]
    return plain_dates(np.array(dates, "M8[us]"))


def _order_of(source: Input, texts: list[str], refuse: Callable[..., None]) -> tuple[int, ...]:
    """Return the positions of year, month and day in dates such as 03/04/05.

    The order is the one in which all the dates are valid. If that is ambiguous, they are refused.
    """
    found = [_IN_NUMBERS.match(text) for text in texts]
    if not any(found):
        return _ORDERS["day-first"]
    one, other, last = np.array([[int(m[i]) if m else 0 for i in (1, 3, 4)] for m in found]).T
    short = all(len(m[1]) == len(m[4]) == 2 for m in found if m)
    year_first = short and other.max() <= 12 and last.max() <= 31 and (one != last).any()
    if year_first and one.max() > 31:
        return _ORDERS["year-first"]
    if (one > 12).any() and (other > 12).any():
        early, late = sorted([one > 12, other > 12], key=np.argmax)
        cause = f"has its day and month in another order than {quoted(texts[early.argmax()])}"
        refuse(late, f"the date {{}} {cause}; write both as 2024-12-31")
    orders = ["day-first"] * bool(other.max() <= 12) + ["month-first"] * bool(one.max() <= 12)
    unclear = len(orders) > 1 and (one != other).any()
    # With slashes or dots the year is seldom first, but with dashes it often is.
    if unclear or (year_first and any(m[2] == "-" for m in found if m)):
        orders += ["year-first"] * bool(year_first)
        flags = " or ".join(f"--time-format {order}" for order in orders)
        refuse(
            one != (other if unclear else last),
            f"the date {{}} may be {' or '.join(orders)}; give {flags}",
        )
    if year_first:
        source.warn("its dates are read with the year last; --time-format year-first changes that")
    return _ORDERS[orders[0]]


def _year_first(text: str, places: tuple[int, ...]) -> str:
    """Spell a date in numbers as ISO does, so that the parser need not guess at their order."""
    if found := _YEAR_FIRST.match(text):
        year, month, day = found[1], found[3], found[4] or "1"
    elif found := _IN_NUMBERS.match(text):
        year, month, day = (found.group(1, 3, 4)[place] for place in places)
    else:
        return text
    # A year of two digits keeps a mark, which the parser takes off.
    year = year if len(year) > 2 else f"'{_full_year(int(year))}"
    return f"{year}-{month:0>2}-{day:0>2} {found[5].lstrip('T ,_')}".rstrip()


def _dates(source: Input, texts: list[str], zone: tzinfo | None, refuse: Any) -> np.ndarray:
    """Read dates as the local time in a zone, or in UTC. One that names no zone is local."""
    local, dates, zones = zone or UTC, [], []
    for text in texts:
        try:
            date, name = _parsed(text.removeprefix("'"))
            if name and name in (date.replace(tzinfo=local, fold=f).tzname() for f in (0, 1)):
                name = ""
            zones.append("offset" if date.tzinfo or (zone and not name) else name)
            dates.append(date.astimezone(local).replace(tzinfo=None) if date.tzinfo else date)
        except (ValueError, OverflowError):
            dates.append(datetime.min)
    cause = "the date {} cannot be read; write it as 2024-12-31, or give --time-format labels"
    refuse([date.year == 1 for date in dates], cause)
    if len(set(zones)) > 1 or (zone and "offset" not in zones):
        usual = "offset" if "offset" in zones or zone else zones[0]
        cause = "the zone of {} is missing or unknown; name it with --timezone, or write +01:00"
        refuse([name != usual for name in zones], cause)
    short = [
        d.year for d, t in zip(dates, texts, strict=True) if not re.search(r"(?<![-+'])\d{4}", t)
    ]
    if short:
        if min(short) < 1960 and max(short) > 2039:
            raise source.error("has years of two digits on both sides of 50; write them in full")
        source.note(f"years of two digits are read as {min(short)} to {max(short)}")
    return plain_dates(np.array(dates, "M8[us]"))


def _parsed(text: str) -> tuple[datetime, str]:
    """Parse a date. Return it, and the name of its time zone if that is unknown, or else ""."""
    if not is_date(text):
        raise ValueError(text)
    text = _DOTTED_CLOCK.sub(lambda clock: ":".join(filter(None, clock.groups())), text)
    with suppress(ValueError):  # a hundred times as quick as the parser
        return datetime.fromisoformat(text), ""
    if iso := re.match(r"\d{4}-\d\d-\d\d", text):
        datetime.fromisoformat(iso[0])  # the parser would swap an impossible month with the day
    unknown = [""]

    def offset(name: str | None, seconds: int | None) -> Any:
        if seconds is not None or not name:
            return seconds
        known = parsedate_to_datetime(f"1 Jan 2000 00:00 {name}").tzinfo  # those of mail headers
        unknown[0] = "" if known else name
        return known

    # The parser would take GMT+9 for nine hours west, as POSIX does.
    text = re.sub(r"(?<=[\d ])(?:GMT|UTC) ?([-+]\d+(?::\d\d)?)(?: \(.*\))?", r"\1", text)
    return _parser().parse(text, datetime.min, tzinfos=offset), unknown[0]


def _full_year(year: int) -> int:
    """Expand a two-digit year to one from 1950 to 2049, as mail headers do."""
    return year if year > 99 else year + (1900 if year >= 50 else 2000)


@cache
def _parser() -> Any:
    """Return a dateutil parser whose rule for two-digit years does not depend on today's date."""
    from dateutil import parser

    class Rules(parser.parserinfo):
        def convertyear(self, year: int, century_specified: bool = False) -> int:
            return year if century_specified else _full_year(year)

    return parser.parser(Rules())
