"""Which columns of a table hold its times."""

import re
from collections.abc import Collection

import numpy as np

from shyre.files.roles.signs import determines, fan_out, overlap, share_recurring
from shyre.files.tables import names
from shyre.files.tables.dates import is_clock, is_date, mostly
from shyre.files.tables.numbers import is_number
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import TimeChoice, are_moments, values_of

RECURRING = 0.2
"""If more than this share of the rows repeat a pair with another value, those may be times."""

_FIRST_COLUMNS = 30


def time_columns(
    sheet: Sheet, choice: TimeChoice, taken: Collection[int]
) -> tuple[list[int], list[int]]:
    """Return two lists: the columns that together give the time, and those that give its end.

    Either may be empty. A column is chosen if the user names it, if its name means a time, or if it
    holds dates.

    Args:
        taken: columns that hold something else.
    """
    width = min(sheet.width, max(_FIRST_COLUMNS, len(sheet.header)))
    free = [column for column in range(width) if column not in taken]
    if (given := choice.column) is not None:
        sides = [given] if given in sheet.header else given.split("..", 1)
        time, end, *_ = *(sheet.find(side, "--time") for side in sides), []
        if not set(taken).isdisjoint(time + end):
            raise sheet.source.error(f"--time {given} names a column of nodes or of weights")
        free = [column for column in free if column not in time + end]
        return _with_next_clock(sheet, time, free), _with_next_clock(sheet, end, free)
    header = [name * (column in free) for column, name in enumerate(sheet.header)]
    if (year := names.publication_year(header)) is not None:
        return [year], []
    dated = [c for c in free if mostly(is_date, sheet[c])] if sheet.width > 2 else []
    clocks = [c for c in free if _holds_clocks(sheet, c)] if dated else []
    spell = [c for c in names.spell_columns(header) if c in clocks or mostly(is_time, sheet[c])]
    named = names.time_column(header)
    if spell and spell[0] in clocks:  # such as date,start,end
        return [dated[0], spell[0]], [dated[0], *spell[1:]] * (len(spell) > 1)
    if spell and named is None and (len(spell) > 1 or names.has_time_word(header[spell[0]])):
        return _with_next_clock(sheet, spell[:1], free), _with_next_clock(sheet, spell[1:], free)
    if dated and named not in dated and (named is None or not dated[1:] or named in clocks):
        named = dated[0]
    if named is None:
        return [], []
    if named in dated and clocks and not mostly(lambda text: ":" in text, sheet[named]):
        return [named, named + 1 if named + 1 in clocks else clocks[0]], []
    return [next((c for c in free if c != named and _refines(sheet, c, named)), named)], []


def is_time(text: str) -> bool:
    """Return whether a cell may be a time: a number, a date, or a list of values."""
    return is_number(text) or is_date(text) or text == "[...]"


def _with_next_clock(sheet: Sheet, columns: list[int], free: list[int]) -> list[int]:
    after = columns[0] + 1 if len(columns) == 1 else -1
    joined = after in free and mostly(is_date, sheet[after - 1]) and _holds_clocks(sheet, after)
    return [*columns, after] if joined else columns


def _holds_clocks(sheet: Sheet, column: int) -> bool:
    if mostly(is_clock, sheet[column]):
        return True
    dotted = re.compile(r"[0-2]?\d\.[0-5]\d").fullmatch
    return sheet.name(column).lower() == "time" and mostly(lambda t: bool(dotted(t)), sheet[column])


def _refines(sheet: Sheet, fine: int, coarse: int) -> bool:
    """Return whether the column ``fine`` gives the times of ``coarse`` in a smaller unit."""
    name = sheet.name(fine)
    if (
        not names.has_time_word(name)
        or name.lower() in ("month", "week", "day")
        or not sheet[fine].cells.all()
    ):
        return False
    if (values := values_of(sheet[fine])) is None or re.search("(?i)end|last|stop", name):
        return False
    periods = sheet[coarse].cells[np.argsort(values, kind="stable")]
    count = len(np.unique(periods))
    in_step = np.count_nonzero(np.diff(periods)) + 1 == count < len(np.unique(values))
    timely = are_moments(values) or (np.diff(values) >= 0).all()
    return bool(in_step and timely and determines(sheet[fine].cells, sheet[coarse].cells))


def time_by_layout(sheet: Sheet, named_ends: bool) -> list[int]:
    """Find the time column from the table's layout alone. Return ``[column]``, or ``[]``.

    The known layouts are KONECT's ``i j weight time``, SocioPatterns' ``time i j`` and SNAP's
    ``i j [weight] time``.
    """
    if sheet.declared:
        return [3] * (sheet.width > 3)
    first, second, third = (sheet[index] for index in range(3))
    start, beside = (None, None) if sheet.nodes else (values_of(first), values_of(second))
    start = start if start is not None and len(start) == len(sheet) else None
    apart = not overlap(first, second) and (beside is None or not are_moments(beside))
    if start is not None and apart and are_moments(start):
        return [0]
    if not sheet.nodes and overlap(second, third) > max(2 * overlap(first, second), 0.25):
        if start is None or (np.diff(np.sort(start)) == 1).all():  # they number the rows
            return []
        ticks = (start % 20 == 0).all() and start.min() < start.max()
        recurring = share_recurring(second, third, first) > RECURRING
        signs = sum(map(bool, (ticks, (np.diff(start) >= 0).all(), recurring)))
        return [0] * (are_moments(start) or signs > 1)
    for column in range(min(sheet.width, 4) - 1, 1, -1):
        if (values := values_of(sheet[column])) is None:
            continue
        log = (np.diff(values) >= 0).all() and len(values) > 9 and len(np.unique(values)) > 2
        log |= bool(np.ptp(values) > 1000) and fan_out(first, second, sheet[column])
        recurs = (
            log and not named_ends and share_recurring(first, second, sheet[column]) > RECURRING
        )
        if are_moments(values) or recurs:
            return [column]
    return []
