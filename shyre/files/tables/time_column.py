"""Which column of a table holds the times, and reading it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from shyre.errors import FileError
from shyre.files.input import Input, quoted
from shyre.files.tables import names
from shyre.files.tables.dates import is_clock, is_date, read_times
from shyre.files.tables.numbers import is_number
from shyre.files.tables.table import Column, Table
from shyre.hypergraphs.times import is_off, ticks_per_second

AUTO = "auto"
_SAMPLE, _FIRST_COLUMNS = 200, 30


@dataclass(frozen=True)
class TimeChoice:
    """What the user said of the times.

    Attributes:
        time: a column's name or number; True if there must be times; ``"auto"`` to read any that
            are plainly there; None for the same, but with a warning if they cannot be read; or
            False or ``"none"``.
        spelling: see ``read_times``.
    """

    time: str | int | bool | None = None
    spelling: str | None = None

    @property
    def column(self) -> str | None:
        """The column, if one is named."""
        unnamed = isinstance(self.time, bool) or self.time in (None, AUTO) or is_off(self.time)
        return None if unnamed else str(self.time)

    @property
    def needed(self) -> bool:
        """Whether a table without times is refused."""
        return self.time is True or self.column is not None

    def read(self, source: Input, cells: Column, name: str) -> np.ndarray | None:
        """The times in the column that messages call ``name``, unless they are to be ignored."""
        if is_off(self.time):
            return None
        try:
            times = read_times(source, cells, self.spelling)
        except FileError as error:
            if self.time is not None:
                raise
            place = f"on line {error.line} " if error.line else ""
            source.warn(f"the times are ignored, as {place}{error.cause}")
            return None
        if self.column is None and name:
            source.note(f"{name} is read as the time; --time changes that")
        return times


def time_columns(
    source: Input,
    header: Sequence[str],
    table: Table,
    choice: TimeChoice,
    taken: Sequence[int] = (),
) -> list[int]:
    """Return the column of times, and the next one too if it holds the time of day.

    It is the column that the user names, that has a name for times, or that holds dates.

    Args:
        taken: columns that hold something else.
    """
    width = table.width(header)
    free = [i for i in range(min(width, max(_FIRST_COLUMNS, len(header)))) if i not in taken]
    if choice.column is not None:
        time: int | None = names.chosen_column(source, choice.column, header, width, "--time")
        if time in taken:
            raise source.error(f"--time {choice.column} names a column that --columns names too")
    else:
        time = names.time_column([name * (i not in taken) for i, name in enumerate(header)])
        dated = [i for i in free if mostly(is_date, table.column(i))] if width > 2 else []
        time = dated[0] if dated and time not in dated and (time is None or not dated[1:]) else time
    if time is None:
        return []
    clock = mostly(is_date, table.column(time)) and mostly(is_clock, table.column(time + 1))
    return [time, time + 1] if clock and time + 1 in free else [time]


def cells_of(table: Table, columns: list[int]) -> Column:
    """The cells of the time, with any time of day joined to its date."""
    first = table.column(columns[0])
    if len(columns) == 1:
        return first
    keys = first.cells.astype(np.int64) << 32 | table.column(columns[1]).cells
    keys, cells = np.unique(np.append(0, keys), return_inverse=True)
    parts = (divmod(key, 1 << 32) for key in keys.tolist())
    texts = [f"{table.texts[day]} {table.texts[clock]}".strip() for day, clock in parts]
    return Column(cells[1:], texts, first.lines)


def name_of(header: Sequence[str], column: int) -> str:
    """For a message."""
    return f"column {quoted(header[column]) if column < len(header) else column + 1}"


def no_times(source: Input) -> FileError:
    """The refusal of a table whose times are needed."""
    return source.error("has no column that is plainly a time; name one with --time")


def values_of(column: Column) -> np.ndarray | None:
    """The filled cells as numbers, if they all are."""
    cells, texts = column.take(column.cells > 0).numbered()
    if not texts or not all(map(is_number, texts)):
        return None
    values = np.array([float(text.replace(",", ".")) for text in texts])
    return values[cells] if np.isfinite(values).all() else None


def are_moments(values: np.ndarray) -> bool:
    """Whether numbers are all years, or all times since 1970 that fall from 1979 to 2049."""
    several = len(values) > 4 or values.min() < values.max()
    if several and ((values >= 1500) & (values <= 2100) & (values == values.round())).all():
        return True
    seconds = values / ticks_per_second(values)
    return bool(((seconds > 3e8) & (seconds < 2.5e9)).all())


def mostly(test: Callable[[str], bool], column: Column) -> bool:
    """Whether most of its first filled cells pass the test."""
    sample = column.cells[column.cells > 0][:_SAMPLE].tolist()
    return 2 * sum(test(column.texts[cell]) for cell in sample) > len(sample)
