"""When each edge of a graph was seen."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shyre.hypergraphs.sets import stable_order
from shyre.hypergraphs.times import Period, coarsened, in_order


class Spells(NamedTuple):
    """Edges that last for a while: ``(rows, 2)`` node ids, and each row's start, end and weight."""

    pairs: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True, eq=False)
class Timeline:
    """One row for each pair of nodes in each period. Build one with :meth:`of`.

    Attributes:
        pairs: ``(rows, 2)`` node ids. A node that is paired with itself was alone in that period.
        periods: each row's position in ``times``.
        times: the time of each period, from early to late.
        weights: each row's weight within its period, if that is known.
        spells: if the edges have ends too. The rows then have only their starts, but in longer
            periods an edge is in each one that it overlaps.
    """

    pairs: np.ndarray
    periods: np.ndarray
    times: np.ndarray
    weights: np.ndarray | None = None
    spells: Spells | None = None

    @classmethod
    def of(
        cls, pairs: np.ndarray, times: np.ndarray, weights: np.ndarray | None = None
    ) -> Timeline:
        """Build a timeline from ``(n, 2)`` pairs and a time for each.

        Rows with the same pair and time are merged, and their weights add up.

        >>> Timeline.of(np.array([[0, 1], [1, 0]]), np.array([7, 7]), np.array([1, 2])).weights
        array([3])
        """
        rows, places = cls.with_places(pairs, times, wanted=weights is not None)
        if weights is None:
            return rows
        return replace(rows, weights=np.bincount(places, weights, len(rows)).astype(weights.dtype))

    @classmethod
    def with_places(
        cls, pairs: np.ndarray, times: np.ndarray, wanted: bool = True
    ) -> tuple[Timeline, np.ndarray]:
        """Build a timeline without weights, and tell which of its rows each given pair went to.

        Returns:
            The timeline, and the row of each given pair. Unless ``wanted``, that array may be
            empty.
        """
        distinct, periods = in_order(times)
        u, v = np.asarray(pairs, np.int32).reshape(-1, 2).T
        size = int(max(u.max(initial=0), v.max(initial=0))) + 1
        keys = np.minimum(u, v) * np.int64(size) + np.maximum(u, v)
        if not wanted and len(distinct) * size**2 < 2**63:
            order, (periods, keys) = keys[:0], np.divmod(np.sort(periods * size**2 + keys), size**2)
        else:
            order = stable_order(keys)
            order = order.take(stable_order(periods.take(order)))
            periods, keys = periods.take(order), keys.take(order)
        first, places = np.ones(len(keys), bool), np.empty_like(order)
        first[1:] = (keys[1:] != keys[:-1]) | (periods[1:] != periods[:-1])
        places[order] = first[: len(order)].cumsum() - 1
        rows = np.empty((np.count_nonzero(first), 2), np.int32)
        rows[:, 0], rows[:, 1] = np.divmod(keys[first], size)
        return cls(rows, periods[first].astype(np.int32), distinct), places

    def __len__(self) -> int:
        return len(self.pairs)

    @property
    def repeats(self) -> bool:
        """Whether some pair was seen more than once within a period."""
        return self.weights is not None and bool((self.weights > 1).any())

    def coarsened(self, period: object) -> Timeline:
        """Return the timeline with its times merged into periods of a length such as ``"7d"``."""
        starts = coarsened(self.times, period)
        if starts is self.times:
            return self
        if self.spells is not None:
            pairs, first, last, weights = self.spells
            rows, starts = Period.parse(period).overlapped(first, last)
            return Timeline.of(pairs[rows], starts, None if self.weights is None else weights[rows])
        return Timeline.of(self.pairs, starts[self.periods], self.weights)

    def renumbered(self, new_ids: np.ndarray) -> Timeline:
        """Return the timeline with each node ``v`` replaced by ``new_ids[v]``.

        The rows of a node whose new id is -1 are dropped.
        """
        pairs = new_ids[self.pairs]
        kept = (pairs >= 0).all(axis=1)
        weights = None if self.weights is None else self.weights[kept]
        if spells := self.spells:
            ends = new_ids[spells.pairs]
            spells = Spells(*(each[(ends >= 0).all(axis=1)] for each in (ends, *spells[1:])))
        return Timeline(pairs[kept], self.periods[kept], self.times, weights, spells)
