"""Listed edges with their times, and the timeline that they make."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.files.edge_weights import QUIET, totals
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.hypergraphs.timeline import Spells, Timeline
from shyre.weights import FRACTIONAL


@dataclass(frozen=True, eq=False)
class TimedRows:
    """The listed edges that have a time, with a row of ``pairs`` for each.

    A node that is paired with itself was alone at that time. If the rows are time intervals,
    ``times`` has their starts and ``ends`` their ends.
    """

    pairs: np.ndarray
    times: np.ndarray
    weights: Column | None = None
    ends: np.ndarray | None = None

    def take(self, rows: np.ndarray) -> "TimedRows":
        ends = None if self.ends is None else self.ends[rows]
        weights = self.weights and self.weights.take(rows)
        return TimedRows(self.pairs[rows], self.times[rows], weights, ends)

    def timeline(self, kind: str | None) -> Timeline:
        """Return the rows as a ``Timeline`` with weights of this ``kind``.

        Within each time, a pair's weights add up by the same rules as in a file without times.

        With no kind, repeated rows are counted, unless the rows have weights other than 1.
        """
        (u, v), values = self.pairs.T, np.ones(len(self.pairs))
        column = self.weights and self.weights.take(u != v)
        if column and kind:
            values[u != v] = numbers.floats(QUIET, column, "weight")
        values = values if kind == FRACTIONAL else values.astype(np.int64)
        if column and not kind and not set(column.distinct()) <= {"1", "1.0"}:
            rows = Timeline.of(self.pairs, self.times)
        else:
            rows, places = Timeline.with_places(self.pairs, self.times)
            slots = (2 * places + (u > v))[u != v]
            counts = np.bincount(slots, minlength=2 * len(rows)).reshape(-1, 2)
            weights = totals(QUIET, values[u != v], slots, counts)
            rows = replace(rows, weights=weights.astype(values.dtype))
        if self.ends is None:
            return rows
        if rows.weights is not None and 2 * rows.weights.sum() == (values * (u != v)).sum():
            values = values * (u <= v)  # each spell is listed in both directions
        return replace(rows, spells=Spells(self.pairs, self.times, self.ends, values * (u != v)))
