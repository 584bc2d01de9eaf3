"""The times of an edge list: which column has them, and the timeline that its rows make."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.files.edge_weights import QUIET, totals
from shyre.files.input import Input
from shyre.files.tables import names, numbers, time_column
from shyre.files.tables.dates import is_date
from shyre.files.tables.layout import Layout, Options
from shyre.files.tables.table import Column, Table
from shyre.files.tables.time_column import are_moments, mostly, name_of, time_columns, values_of
from shyre.hypergraphs.timeline import Timeline
from shyre.hypergraphs.times import is_off
from shyre.weights import FRACTIONAL

_RECURRING = 0.2


@dataclass(frozen=True, eq=False)
class TimedRows:
    """Listed edges with their times. A node that is paired with itself was alone at that time."""

    pairs: np.ndarray
    times: np.ndarray
    weights: Column | None = None

    def timeline(self, kind: str | None) -> Timeline:
        """With weights of this kind, which add up within a time as those of a whole file do.

        With no kind, repeated rows are counted, unless the rows have weights other than 1.
        """
        (u, v), values = self.pairs.T, np.ones(len(self.pairs))
        column = self.weights and self.weights.take(u != v)
        if column and kind:
            values[u != v] = numbers.floats(QUIET, column, "weight")
        elif column and not set(column.numbered()[1]) <= {"1", "1.0"}:
            return Timeline.of(self.pairs, self.times)
        kept = values > 0
        directions = np.column_stack([u < v, u > v])[kept]
        each = np.hstack([directions * values[kept, None], directions])
        rows = Timeline.of(self.pairs[kept], self.times[kept], each)
        sums, counts = np.hsplit(np.asarray(rows.weights), 2)
        weights = totals(QUIET, sums.ravel(), np.arange(sums.size), counts)
        return replace(rows, weights=weights if kind == FRACTIONAL else weights.astype(np.int64))


def edge_time_columns(source: Input, layout: Layout, table: Table, options: Options) -> list[int]:
    """Return the columns of an edge list that hold its times, or an empty list.

    They are found as by ``time_columns``, or else from a known layout such as KONECT's or SNAP's.
    """
    header, choice = layout.names, options.time
    width, ends = table.width(header), names.end_columns(header)
    if options.columns is not None:
        taken = names.chosen_columns(source, options.columns, header, width)
    else:
        taken = (ends or []) + [0, 1] * bool(layout.declared)
    weight = names.weight_column(header)
    taken += [weight] if weight is not None and choice.column is None else []
    found = time_columns(source, header, table, choice, taken) if width > 2 or choice.needed else []
    if found and choice.column is None and not (ends or options.columns):
        found = [] if _may_be_an_end(table, found[0], width - len(taken)) else found
    if found and not choice.needed and _may_be_durations(header, table, found[0], taken):
        name = name_of(header, found[0])
        source.note(f"{name} may hold durations, and is ignored; --time {found[0] + 1} reads it")
        return []
    if not found and width > 2 and layout.declared != "graph":
        found = [c for c in _by_layout(layout, table, width, bool(ends)) if c not in taken]
    if options.columns is not None and not choice.needed:
        if found and not is_off(choice.time):
            name = name_of(header, found[0])
            source.note(f"the times in {name} are ignored; --time {found[0] + 1} reads them")
        return []
    if choice.needed and not found:
        raise time_column.no_times(source)
    return found


def _by_layout(layout: Layout, table: Table, width: int, named: bool) -> list[int]:
    """KONECT's ``i j weight time``, SocioPatterns' ``time i j`` or SNAP's ``i j [w] time``."""
    if layout.declared:
        return [3] * (width > 3)
    first, second, third = (table.column(index) for index in range(3))
    start, beside = values_of(first), values_of(second)
    start = start if start is not None and len(start) == len(table) else None
    apart = not overlap(first, second) and (beside is None or not are_moments(beside))
    if start is not None and apart and are_moments(start):
        return [0]
    if overlap(second, third) > max(2 * overlap(first, second), 0.25):
        if start is None or (np.diff(np.sort(start)) == 1).all():  # they number the rows
            return []
        ticks = (start % 20 == 0).all() and start.min() < start.max()
        recurring = _share_recurring(second, third, first) > _RECURRING
        signs = sum(map(bool, (ticks, (np.diff(start) >= 0).all(), recurring)))
        return [0] * (are_moments(start) or signs > 1)
    for column in range(min(width, 4) - 1, 1, -1):
        values = values_of(table.column(column))
        if values is not None and are_moments(values):
            return [column]
        log = values is not None and (np.diff(values) >= 0).all() and len(np.unique(values)) > 9
        if log and not named and _share_recurring(first, second, table.column(column)) > _RECURRING:
            return [column]
    return []


def _may_be_an_end(table: Table, column: int, free: int) -> bool:
    """Whether a column with a name such as ``book`` is rather one end of the edges.

    Args:
        free: the number of columns that hold no weights.
    """
    first, second, third = (table.column(index) for index in range(3))
    if free < 3 or column > 1:
        return free < 3
    values = values_of(table.column(column))
    moments = mostly(is_date, table.column(column)) or (values is not None and are_moments(values))
    other = second if column == 0 else first
    return not moments and overlap(third, other) <= overlap(first, second)


def _may_be_durations(header: tuple[str, ...], table: Table, column: int, ends: list[int]) -> bool:
    """Whether the times are fractions, and each pair has just one, as on a map of roads."""
    named = column < len(header) and header[column].lower() in ("time", "t")
    values = values_of(table.column(column)) if named else None
    if values is None or are_moments(values) or not (values % 1).any():
        return False
    one, other = (ends if len(ends) > 1 else [c for c in range(3) if c != column])[:2]
    return not _share_recurring(*map(table.column, (one, other, column)))


def _share_recurring(one: Column, other: Column, values: Column) -> float:
    """The share of the rows that repeat a pair with another value. Weights seldom do."""
    pairs = np.unique(one.cells.astype(np.int64) << 32 | other.cells, return_inverse=True)[1]
    distinct = len(np.unique(pairs << 32 | values.cells))
    return float((distinct - pairs.max(initial=0) - 1) / len(pairs))


def overlap(one: Column, other: Column) -> float:
    """The Jaccard index of the texts in two columns."""
    a, b = (np.bincount(column.cells, minlength=len(one.texts)) > 0 for column in (one, other))
    return float((a & b).sum() / max((a | b).sum(), 1))
