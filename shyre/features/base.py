"""The base class of feature sets, and helpers that summarise node or edge values by candidate."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np

from shyre.component import Component
from shyre.hypergraphs import Sets
from shyre.hypergraphs.sets import stacked
from shyre.kernels import in_slices, in_threads, kernel
from shyre.sampling import Candidates

MEAN, DEVIATION, MINIMUM, MAXIMUM = range(4)
_ROWS = 1 << 15


@dataclass
class Features(Component, ABC):
    """A set of features. Keep what depends on the graph alone in ``Projection.table``.

    Attributes:
        OF_CLIQUES: whether it takes candidates for cliques. A directed projection leaves it out.
        OF_GRAPH: whether it only tells a model of many domains which kind of graph this is.
    """

    OF_CLIQUES: ClassVar[bool] = False
    OF_GRAPH: ClassVar[bool] = False

    @abstractmethod
    def compute(self, candidates: Candidates) -> np.ndarray:
        """Describe each candidate by a row of numbers.

        Args:
            candidates: some of the candidates of one graph.

        Returns:
            Finite numbers, ``(len(candidates), width)``. A row must not depend on the other rows.
        """


def feature_table(features: Sequence[Features], candidates: Candidates) -> np.ndarray:
    """Return the float32 ``(candidates, features)`` table of all the feature sets side by side."""

    def part(rows: np.ndarray) -> np.ndarray:
        chunk = candidates.take(rows)
        return np.concatenate([f.compute(chunk) for f in features], axis=1, dtype=np.float32)

    first, *others = candidates.chunks()
    start = part(first)  # this makes the graph's tables, which the others share
    if not others:
        return start
    table = np.empty((len(candidates), start.shape[1]), np.float32)
    table[first] = start
    in_threads(lambda rows: np.copyto(table[rows[0] : rows[-1] + 1], part(rows)), others)
    return table


def feature_blocks(features: Sequence[Features], candidates: Candidates) -> dict[str, slice]:
    """Return the slice of :func:`feature_table`'s columns for each feature set, by class name."""
    ends = np.cumsum([0, *(each.compute(candidates.first(1)).shape[1] for each in features)])
    names = (type(each).__name__ for each in features)
    return {name: slice(*span) for name, span in zip(names, pairwise(ends.tolist()), strict=True)}


def with_learnt(features: Sequence[Features], learnt: Sequence[Features]) -> list[Features]:
    """Return ``features``, each replaced by any of ``learnt`` with the same class and settings.

    A config names a set by its settings, and lacks the fields that it learns from the data.
    """
    by_settings = {repr(each): each for each in learnt}
    return [by_settings.get(repr(each), each) for each in features]


def led_by(first: Sequence[Features], others: Sequence[Features]) -> list[Features]:
    """Return the feature sets ``first``, and then those of ``others`` that are not among them."""
    return [*first, *(each for each in others if each not in first)]


def columns(*values: np.ndarray) -> np.ndarray:
    """Return a float32 table with these arrays as its columns."""
    return np.stack(values, axis=1, dtype=np.float32)


def by_rows(count: int, part: Callable[[slice], np.ndarray]) -> np.ndarray:
    """Build a table of ``count`` rows by calling ``part`` on one slice of the rows at a time.

    That keeps the temporary arrays small.
    """
    starts = range(0, max(count, 1), _ROWS)
    return stacked([part(slice(start, start + _ROWS))] for start in starts)[0]


def summarise(table: np.ndarray, sets: Sets) -> np.ndarray:
    """Return the mean, population deviation, minimum and maximum of each set's rows of ``table``.

    Returns:
        ``(len(sets), 4, columns)``, with zeros for an empty set.
    """
    summary = np.zeros((len(sets), 4, table.shape[1]), np.float32)
    arrays = (np.require(table, np.float32, ["C", "W"]), sets.members, sets.offsets, summary)
    in_slices(_summarise, len(sets), *arrays)
    return summary


def flat(summary: np.ndarray) -> np.ndarray:
    """Reshape a result of :func:`summarise` to ``(sets, 4 × columns)``."""
    return summary.reshape(len(summary), summary.shape[1] * summary.shape[2])


@kernel
def _summarise(
    start: int,
    stop: int,
    table: np.ndarray,
    members: np.ndarray,
    offsets: np.ndarray,
    summary: np.ndarray,
) -> None:
    for row in range(start, stop):
        first, last = offsets[row], offsets[row + 1]
        if first == last:
            continue
        for column in range(table.shape[1]):
            # Sums are taken around the first value, so that equal large counts give exactly 0.
            origin = low = high = np.float64(table[members[first], column])
            total = squares = 0.0
            for i in range(first + 1, last):
                value = np.float64(table[members[i], column])
                total += value - origin
                squares += (value - origin) * (value - origin)
                low, high = min(low, value), max(high, value)
            mean = total / (last - first)
            summary[row, MEAN, column] = origin + mean
            summary[row, DEVIATION, column] = np.sqrt(
                max(squares / (last - first) - mean * mean, 0)
            )
            summary[row, MINIMUM, column] = low
            summary[row, MAXIMUM, column] = high
