"""The times of a table's rows: from one column or several, lists in a cell, or starts and ends."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from shyre.files.roles import Roles
from shyre.files.tables.dates import LABELS, MISSING, is_date
from shyre.files.tables.numbers import is_number
from shyre.files.tables.sheet import Sheet, Split, is_collection, value_of
from shyre.files.tables.table import Column
from shyre.files.tables.time_column import TimeChoice

_UNITS = ("year", "month", "day", "hour", "minute", "second")
_OPEN = (*MISSING, "present", "ongoing", "current", "now", "inf", "infinity", "*")
_GROUPED = re.compile(r"\d{1,3}([ ,]\d{3})+|[-+]?\d{1,3},\d+|\d+,\d{1,3}|\d{10},\d+")
_INTERVALS = re.compile(r"<([\[(][^,;]+,[^,;]+[\])](; ?)?)+>")


class Moments(NamedTuple):
    """The times of some rows.

    Attributes:
        places: for each time, the position of its row among the rows that were read.
        ends: the end of each, if they are time intervals.
        listed: whether a row may have several times.
    """

    places: np.ndarray
    times: np.ndarray
    ends: np.ndarray | None
    listed: bool


def read_moments(
    sheet: Sheet, roles: Roles, choice: TimeChoice, rows: np.ndarray
) -> Moments | None:
    """Return the times of these rows, or None if they are to be ignored."""
    time, end, places = roles.time, roles.end, np.arange(len(rows))
    columns = [_joined(sheet, each).take(rows) for each in (time, end) if each]
    texts = columns[0].distinct()
    if split := _splitter(texts, choice) if len(time) == 1 else None:
        filled = columns[0].cells > 0  # an empty cell stays, and is refused as a missing time
        columns[0].refuse(sheet.source, ~filled & (choice.time is not None), "the time is missing")
        places, columns[0] = sheet.listed(columns[0], split)
        if end:
            others, columns[1] = sheet.listed(columns[1], split)
            if not np.array_equal(places, others):
                raise sheet.source.error("a row lists more starts than ends, or fewer")
        elif all(map(_INTERVALS.fullmatch, texts)):  # Gephi's <[2001, 2003]; [2005, 2006]>
            places, columns = places[::2], [columns[0].take(np.s_[i::2]) for i in (0, 1)]
    cells, unended = columns[0], None
    if columns[1:]:  # read with the starts, the ends become the same kind of value
        ids, texts = columns[1].numbered()
        unended = np.array([text.lower() in _OPEN for text in texts], bool)[ids]
        both = np.append(cells.cells, np.where(unended, cells.cells, columns[1].cells))
        cells = Column(both, cells.texts, np.tile(cells.lines, 2))
    if (times := choice.read(sheet.source, cells)) is None:
        return None
    named = "date" in sheet.name(time[0]).lower() and times.dtype.kind in "if" and len(times)
    if named and 20_000 < times.min() <= times.max() < 60_000:
        sheet.source.warn(
            "its dates look like a spreadsheet's day numbers, which --time-format serial reads"
        )
    if unended is None or times.dtype == object or not len(times):
        return Moments(places, times[: len(places)], None, bool(split))
    starts, ends = times.reshape(2, -1)
    if choice.column is None and (ends < starts).any():
        return Moments(places, starts, None, bool(split))
    columns[1].refuse(sheet.source, ends < starts, "the end {} is before the start")
    return Moments(places, starts, np.where(unended, times.max(), ends), bool(split))


def _joined(sheet: Sheet, columns: Sequence[int]) -> Column:
    """Return several time columns as one, such as a date and a time of day, or year, month, day.

    Columns that make no date are joined into one label.
    """
    named = [sheet.name(column).lower() for column in columns]
    if set(named) == set(_UNITS[: len(columns)]):
        columns = [columns[named.index(unit)] for unit in _UNITS[: len(columns)]]
    elif len(columns) < 3 or not all(map(_is_year, sheet[columns[0]].distinct())):
        return sheet.joined(columns)

    def date(parts: list[str]) -> str:
        parts = [f"{float(p.replace(',', '.')):02g}" if is_number(p) else p or "?" for p in parts]
        clock = parts[3:] + ["00"] * (len(parts) == 4 and ":" not in parts[3])
        return f"{'-'.join([*parts, '01'][:3])} {':'.join(clock)}".strip()

    return sheet.joined(columns, date)


def _is_year(text: str) -> bool:
    return not text or re.fullmatch(r"\d{4}(\.0)?", text) is not None


def _splitter(texts: list[str], choice: TimeChoice) -> Split | None:
    """Return a function that splits a cell into its times, or None if no cell lists times.

    Such a list is in brackets, or has a mark such as ``;`` between its times.
    """
    if any(is_collection(value_of(text)) for text in texts):
        return lambda text: value if is_collection(value := value_of(text)) else [value]

    def pieces(text: str, mark: str) -> list[str]:
        bare = re.sub(r"^c\(|[<>\[\](){}'\"]", "", text)
        return [piece.strip() for piece in re.split(mark, bare) if piece.strip()]

    def are_times(found: list[str], mark: str) -> bool:
        dated = all(is_date(piece) and (mark != " +" or piece[:4].isdecimal()) for piece in found)
        return dated or all(map(is_number, found))

    odd = [text for text in texts if text and not text.isalnum() and not _GROUPED.fullmatch(text)]
    odd = odd[:: len(odd) // 1000 + 1] if choice.spelling != LABELS else []
    for mark in ("[,;|]", "[;|]", " +"):
        lists = [found for text in odd if len(found := pieces(text, mark)) > 1 or text[0] in "<[({"]
        if lists and all(are_times(found, mark) for found in lists):
            return partial(pieces, mark=mark)
    return None
