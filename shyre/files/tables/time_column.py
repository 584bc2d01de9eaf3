"""The user's options for reading times, and tests of whether numbers look like times."""

from dataclasses import dataclass

import numpy as np

from shyre.errors import FileError
from shyre.files.input import Input
from shyre.files.tables.dates import read_times
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import Column
from shyre.hypergraphs.times import is_off, spelled_dates, ticks_per_second

AUTO = "auto"


@dataclass(frozen=True)
class TimeChoice:
    """The user's options for reading times.

    Attributes:
        time: a column's name or number; True if there must be times; ``"auto"`` to read any that
            are clearly there; None for the same, but with a warning if they cannot be read; or
            False or ``"none"``.
        spelling, zone: see ``read_times``.
        period: groups that have a start and an end are in each period of this length between them.
    """

    time: str | int | bool | None = None
    spelling: str | None = None
    zone: str | None = None
    period: object = None

    @property
    def column(self) -> str | None:
        """The column, if one is named."""
        unnamed = isinstance(self.time, bool) or self.time in (None, AUTO) or is_off(self.time)
        return None if unnamed else str(self.time)

    @property
    def needed(self) -> bool:
        """Whether a table without times is refused."""
        return self.time is True or self.column is not None

    def read(self, source: Input, cells: Column) -> np.ndarray | None:
        """Return the times in these cells, or None if times are turned off.

        If they cannot be read and ``time`` is None, warn and return None.
        """
        if is_off(self.time):
            return None
        try:
            return read_times(source, cells, self.spelling, self.zone)
        except FileError as error:
            if self.time is not None:
                raise
            place = f"on line {error.line} " if error.line else ""
            source.warn(f"the times are ignored, as {place}{error.cause}")
            return None


def no_times(source: Input) -> FileError:
    """Return the error for a table that must have times, but has no column of them."""
    return source.error("has no column that is plainly a time; name one with --time")


def values_of(column: Column) -> np.ndarray | None:
    """Return the non-empty cells as floats, or None unless there are some and all are numbers."""
    cells, texts = column.take(column.cells > 0).numbered()
    if not texts or not all(map(is_number, texts)):
        return None
    values = np.array([float(text.replace(",", ".")) for text in texts])
    return values[cells] if np.isfinite(values).all() else None


def are_moments(values: np.ndarray) -> bool:
    """Return whether numbers look like points in time.

    They must all be years, all dates such as 20241231, or all Unix times from 1979 to 2049.
    """
    several = len(values) > 4 or values.min() < values.max()
    if values.min() < 1500:
        return False
    if several and ((values >= 1500) & (values <= 2100) & (values == values.round())).all():
        return True
    whole = values.max() < 1e14 and not (values % 1).any()
    if whole and spelled_dates(values.astype(np.int64)) is not None:
        return True
    seconds = values / ticks_per_second(values)
    return bool(((seconds > 3e8) & (seconds < 2.5e9)).all())
