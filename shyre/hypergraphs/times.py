"""Times: their order, their text, and the coarser periods that they fall in.

An array of times holds whole numbers, fractions, ``datetime64`` or, for labels such as chapters,
``str`` objects.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from shyre.errors import LimitError, ShyreError

FIRST, LAST = "first", "last"
"""The columns that say when a group was first and last seen."""

EXACT = "exact"
"""As a period: each distinct time is one."""

_SECONDS = {
    1: "s sec secs second seconds",
    60: "m min mins minute minutes",
    3600: "h hr hrs hour hours",
    86_400: "d day days",
    604_800: "w wk week weeks",
}
_MONTHS = {1: "mo month months", 3: "q quarter quarters", 12: "y yr year years"}
_YEARS = (1000, 2200)
_WEEK, _FIRST_MONDAY = 604_800, 4 * 86_400
_MOST_OVERLAPS = 100_000_000


class PeriodError(ShyreError):
    """Times cannot be cut into periods of the length that was asked for."""


@dataclass(frozen=True)
class Period:
    """A length of time. Build one with :meth:`parse`. Only one of its three amounts is set.

    Attributes:
        steps: a length in the times' own numbers.
        origin: the seconds after 1970 at which a period begins, so that weeks begin on Monday.
    """

    text: str
    seconds: int = 0
    months: int = 0
    steps: float = 0
    origin: int = 0

    @classmethod
    def parse(cls, period: object) -> Self:
        """Parse a length such as ``"7d"`` or ``"3mo"``, a bare number, or a ``timedelta``.

        >>> Period.parse("2h").seconds, Period.parse("year").months, Period.parse(5).steps
        (7200, 12, 5)
        """
        text = f"{period.total_seconds():.15g}s" if hasattr(period, "total_seconds") else period
        text = str(text).strip()
        found = re.fullmatch(r"(\d{1,15}(?:\.\d{1,9})?)? ?([a-zA-Z]*)", text)
        # pandas spells a month M, and others a minute m.
        if found and text and found[2] != "M" and (amount := float(found[1] or 1)):
            if not found[2]:
                return cls(text, steps=int(amount) if amount.is_integer() else amount)
            for name, units in (("seconds", _SECONDS), ("months", _MONTHS)):
                for length, words in units.items():
                    total = amount * length
                    if found[2].lower() in words.split() and total.is_integer() and total < 1e10:
                        origin = _FIRST_MONDAY * (length == _WEEK)
                        return cls(text, **{name: int(total)}, origin=origin)
        raise ShyreError(
            f"--period is a length such as 20s, 5min, 1h, 7d, 1mo or 1y, or a number, not {text!r}"
        )

    def starts(self, times: np.ndarray) -> np.ndarray:
        """Return the start of the period that each time falls in, as the same kind of value.

        Periods are counted from 0 or from 1970, so those of two files line up.

        >>> Period.parse("5y").starts(np.array([1999, 2000, 2004])).tolist()
        [1995, 2000, 2000]
        """
        if not len(times):
            return times
        numbers, start_of = self._numbered(times)
        return start_of(numbers)

    def overlapped(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """List the periods that each spell (an interval from ``starts`` to ``ends``) overlaps.

        Returns two arrays with an entry for each overlap: the spell's index, and the period's
        start.

        A spell includes its last year or day, but one that ends at a time of day stops before it.

        >>> [each.tolist() for each in Period.parse("5y").overlapped(*np.array([[1999], [2005]]))]
        [[0, 0, 0], [1995, 2000, 2005]]
        """
        if not len(starts):
            return np.zeros(0, np.int64), starts
        if ends.dtype.kind == "M" and ends.dtype != "M8[D]":
            ends = np.maximum(ends - np.timedelta64(1, "us"), starts)
        elif ends.dtype.kind in "if" and ends.min() > 1e8 and spelled_dates(ends) is None:
            ends = np.maximum(ends - 1, starts)
        numbers, start_of = self._numbered(np.concatenate([starts, ends]))
        first, last = numbers.astype(np.int64).reshape(2, -1)
        if (counts := last - first + 1).sum(dtype=float) > _MOST_OVERLAPS:
            cause = f"the spells overlap over {_MOST_OVERLAPS:,} periods in all, which is the limit"
            raise LimitError(f"with --period {self.text}, {cause}; give a longer one")
        spells = np.repeat(np.arange(len(counts)), counts)
        return spells, start_of(np.arange(len(spells)) + (last + 1 - counts.cumsum())[spells])

    def _numbered(self, times: np.ndarray) -> tuple[np.ndarray, Callable[..., np.ndarray]]:
        """Return each time's period number, and a function from such numbers to start times."""
        if times.dtype == object:
            cause = f"the times are labels such as {times[0][:60]!r}, which have no length"
            raise self._refused(cause, "leave it out, or number the labels")
        if self.steps % 1 and times.dtype.kind != "M":  # 0.3 / 0.1 is just under 3
            return np.floor((times / self.steps).round(9)), lambda n: (n * self.steps).round(9)
        if self.steps and times.dtype.kind != "M":
            return _cut(times, int(self.steps))
        if (dates := spelled_dates(times)) is not None:
            return self._of_dates(dates)
        in_years = self.months and not self.months % 12
        if are_years(times) or (in_years and np.abs(times).max() < 1e4):
            if not in_years:
                raise self._refused("the times are years", "give whole years, as in --period 5y")
            return _cut(times, self.months // 12)
        ticks = ticks_per_second(times)
        if self.months:
            numbers, date_of = self._of_dates((times // ticks).astype(np.int64).astype("M8[s]"))

            def start_of(numbers: np.ndarray) -> np.ndarray:
                seconds = date_of(numbers).astype("M8[s]").astype(np.int64)
                return (seconds * ticks).astype(times.dtype)

        else:  # small numbers count from the start of a study, and not from 1970
            origin = self.origin * ticks * bool(times.min() > 1e8)
            numbers, start_of = _cut(times, self.seconds * ticks, origin)  # type: ignore[assignment]
        if numbers.min() == numbers.max() and times.min() < times.max() < 1e8:
            cause = f"the times run from {times.min()} to {times.max()}, and as seconds make one"
            raise self._refused(cause + " period", "give a bare number, as in --period 2")
        return numbers, start_of

    def _of_dates(self, dates: np.ndarray) -> tuple[np.ndarray, Callable[..., np.ndarray]]:
        if self.steps:
            raise self._refused("the times are dates", f"give a unit, as in --period {self.text}d")
        unit, length = ("M8[M]", self.months) if self.months else ("M8[s]", self.seconds)
        numbers, start_of = _cut(dates.astype(unit).astype(np.int64), length, self.origin)
        return numbers, lambda n: plain_dates(start_of(n).astype(unit))

    def _refused(self, cause: str, advice: str) -> ShyreError:
        return PeriodError(f"--period {self.text} does not apply: {cause}; {advice}")


def _cut(
    values: np.ndarray, length: int, origin: int = 0
) -> tuple[np.ndarray, Callable[..., np.ndarray]]:
    return (values - origin) // length, lambda n: (n * length + origin).astype(values.dtype)


def is_off(value: object) -> bool:
    """Return True if an option's value turns it off: ``False`` or ``"none"``."""
    return value is False or (isinstance(value, str) and value == "none")


def coarsened(times: np.ndarray, period: object) -> np.ndarray:
    """Return the start of the period that each time falls in.

    If ``period`` is None, ``"exact"``, ``"none"`` or False, the times are returned unchanged.
    """
    return (
        times if period in (None, EXACT) or is_off(period) else Period.parse(period).starts(times)
    )


def are_years(times: np.ndarray) -> bool:
    """Return True if the numbers look like years: all whole, and from 1000 to 2200."""
    return bool(((times >= _YEARS[0]) & (times <= _YEARS[1]) & (times % 1 == 0)).all())


def ticks_per_second(times: np.ndarray) -> int:
    """Guess the unit of numeric times from the largest, and return how many make a second.

    They are taken for seconds under 10¹¹, milliseconds under 10¹⁴, microseconds under 10¹⁷, and
    otherwise nanoseconds.
    """
    return 1000 ** int(np.searchsorted([1e11, 1e14, 1e17], float(np.abs(times).max()), "right"))


def least_gap(times: np.ndarray) -> float:
    """Return the seconds between the closest two of these distinct times.

    It is 1 for text labels, and for fewer than two times.
    """
    if len(times) < 2 or times.dtype == object:
        return 1.0
    if (dates := spelled_dates(times)) is not None:
        return float(np.diff(np.sort(dates)).min() / np.timedelta64(1, "s"))
    return float(np.diff(np.sort(times)).min() / ticks_per_second(times))


def plain_dates(dates: np.ndarray) -> np.ndarray:
    """Return the dates in the coarsest unit that loses nothing: days, seconds or microseconds."""
    for unit in ("M8[D]", "M8[s]"):
        if (dates.astype(unit) == dates).all():
            return dates.astype(unit)
    return dates.astype("M8[us]")


def in_order(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct times from early to late, and each time's position among them.

    Labels that differ only in their numbers go by those, and others by first appearance.

    >>> in_order(np.array(["act 10", "act 9"], object))[0].tolist()
    ['act 9', 'act 10']
    """
    if times.dtype.kind == "i" and len(times) and int(times.max()) - int(times.min()) < len(times):
        steps = times - times.min()  # years and the like are counted, which is quicker than sorting
        seen = np.bincount(steps) > 0
        return (np.flatnonzero(seen) + times.min()).astype(times.dtype), (seen.cumsum() - 1)[steps]
    if times.dtype != object:
        return np.unique(times, return_inverse=True)
    labels = list(dict.fromkeys(times.tolist()))
    if len({re.sub(r"[0-9]+", "0", label) for label in labels}) == 1:
        labels.sort(key=lambda label: [n.zfill(40) for n in re.findall(r"[0-9]+", label)])
    positions = {label: position for position, label in enumerate(labels)}
    return np.array(labels, object), np.fromiter(map(positions.get, times), np.int64, len(times))


def alike(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Convert two arrays of times to a common type, so that they can be compared.

    If either has text labels, both become text. If either has dates, both become dates: numbers are
    then read as spelled dates or years if they look so, and otherwise count from 1970.
    """
    kinds = {one.dtype.kind, other.dtype.kind}

    def comparable(times: np.ndarray) -> np.ndarray:
        if "O" in kinds:
            return np.array(list(map(str, as_written(times).tolist())), object)
        if "M" not in kinds:
            return times
        if (dates := spelled_dates(times)) is not None:
            times = dates
        elif are_years(times):
            times = (times.astype(np.int64) - 1970).astype("M8[Y]")
        else:
            times = np.rint(times * (1e6 / ticks_per_second(times))).astype(np.int64)
        return times.astype("M8[us]")

    return comparable(one), comparable(other)


def spelled_dates(times: np.ndarray) -> np.ndarray | None:
    """Return the times as ``datetime64`` if they are dates or spell dates, and otherwise None.

    Integers spell dates if they all look like 20241231 or 20241231235959.
    """
    if times.dtype.kind != "i" or not len(times):
        return times if times.dtype.kind == "M" else None
    if (digits := len(str(times[0]))) not in (8, 10, 12, 14):
        return None
    full = times.astype(np.int64) * 10 ** (14 - digits)
    year, (month, day, *clock) = full // 10**10, (full // 100**n % 100 for n in range(4, -1, -1))
    ranges = [(month, 1, 12), (day, 1, 31), (clock[0], 0, 23), (clock[1], 0, 59), (clock[2], 0, 59)]
    ranges.append((year, _YEARS[0] if digits == 8 else 1900, _YEARS[1]))
    if not all(least <= part.min() and part.max() <= most for part, least, most in ranges):
        return None
    dates = ((year - 1970) * 12 + month - 1).astype("M8[M]").astype("M8[D]") + (day - 1)
    return dates if digits == 8 else dates + (np.array([3600, 60, 1]) @ clock).astype("m8[s]")


def as_written(values: np.ndarray) -> np.ndarray:
    """Return a column as files have it: dates as ISO text, and booleans as 0 and 1."""
    if values.dtype.kind == "M":
        return np.datetime_as_string(values).astype(object)
    return values + 0 if values.dtype == bool else values
