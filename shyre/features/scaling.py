"""From raw features to a head's input."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shyre.errors import ShyreError
from shyre.kernels import in_slices, kernel

_MOST_ROWS = 200_000


@dataclass(frozen=True, eq=False)
class Scaling:
    """Standardises some ``columns`` of a feature table, as ``(x - mean) / deviation``.

    Each array has one row, or two: for nested candidates, then for maximal cliques. With ``log``,
    ``x`` is ``log(1 + x)``, held within the ``bounds`` seen in training, so that a head need not
    extrapolate to a query with larger cliques. If a feature was negative in training, ``signed``
    is set, and the logarithm is ``sign(x) log(1 + |x|)``.
    """

    columns: np.ndarray
    mean: np.ndarray
    deviation: np.ndarray
    bounds: np.ndarray
    log: bool
    signed: bool = False

    def __post_init__(self) -> None:
        shape = self.columns.shape
        alike = self.mean.shape == self.deviation.shape == self.bounds.shape[1:] == shape
        if not (alike and len(shape) == len(self.bounds) == 2 and shape[0] in (1, 2)):
            raise ValueError("the arrays of a scaling differ in shape")
        if self.columns.dtype.kind != "i" or self.columns.min() < 0 or self.deviation.min() <= 0:
            raise ValueError("a scaling has a column or a deviation that cannot be")

    @classmethod
    def fit(cls, table: np.ndarray, maximal: np.ndarray, columns: np.ndarray, log: bool) -> Scaling:
        """Fit the means, deviations and bounds to a ``(candidates, features)`` table.

        Args:
            maximal: a mask of the candidates that are maximal cliques.
            columns: the columns to use, as one row or two; see the class.
        """
        if not np.isfinite(table).all():
            column = int(np.isfinite(table).all(axis=0).argmin())
            raise ShyreError(f"column {column} of the features has a value that is not finite")
        signed = log and bool(table.min(initial=0) < -1e-3)  # more than rounding
        mean, deviation = np.zeros((2, *columns.shape), np.float32)
        bounds = np.zeros((2, *columns.shape), np.float32)
        for group, rows in enumerate(groups(maximal, len(columns))):
            values = table[rows][:, columns[group]]
            if len(values):
                values = _log(values, signed) if log else values
                mean[group], deviation[group] = values.mean(0, float), values.std(0, float)
                bounds[:, group] = values.min(axis=0), values.max(axis=0)
        deviation[deviation <= 1e-4] = 1
        return cls(columns, mean, deviation, bounds, log, signed)

    @property
    def width(self) -> int:
        return self.columns.shape[1]

    def widened(self, other: Scaling) -> Scaling:
        """Return the scaling with the extra columns of ``other``, fitted to more feature sets."""
        arrays = {
            name: np.append(getattr(self, name), getattr(other, name)[..., self.width :], axis=-1)
            for name in ("columns", "mean", "deviation", "bounds")
        }
        return Scaling(**arrays, log=self.log, signed=self.signed or other.signed)

    def for_graph(self, table: np.ndarray, maximal: np.ndarray) -> Scaling:
        """Return the scaling to use on the graph with these features.

        With ``log``, it is this one. Otherwise it is fitted anew to that graph's ``table``.
        """
        return self if self.log else Scaling.fit(table, maximal, self.columns, log=False)

    def __call__(
        self, table: np.ndarray, maximal: np.ndarray, *, out: np.ndarray | None = None
    ) -> np.ndarray:
        if len(table) and self.columns.max() >= table.shape[1]:
            raise ShyreError("the model was trained on features that its feature sets do not give")
        scaled = np.empty((len(table), self.width), np.float32) if out is None else out
        table = np.require(table, np.float32, ["C", "W"])
        own = np.asarray(maximal, np.int64) * (len(self.columns) - 1)
        numbers = (*self.bounds, self.mean, self.deviation)
        numbers = tuple(np.array(part, np.float32, order="C") for part in numbers)
        columns = np.array(self.columns, np.int64, order="C")

        def part(start: int, stop: int) -> None:
            values = _log(table[start:stop], self.signed) if self.log else table[start:stop]
            _scale(values, own[start:stop], columns, self.log, *numbers, scaled[start:stop])

        in_slices(part, len(table), step=2048)  # few enough rows to stay in the processor's cache
        return scaled


def _log(values: np.ndarray, signed: bool) -> np.ndarray:
    if signed:
        return np.copysign(np.log(1 + np.abs(values)), values)
    return np.log((1 + values).clip(min=1e-30))  # a query may go lower than training did


def groups(maximal: np.ndarray, count: int) -> list[np.ndarray | slice]:
    """Return row selectors: one for all rows, or if ``count`` is 2, non-maximal then maximal."""
    return [~maximal, maximal] if count == 2 else [slice(None)]


def spread_rows(count: int) -> np.ndarray:
    """Return up to 200,000 evenly spaced positions under ``count``, to estimate moments from."""
    return np.arange(0, count, count // _MOST_ROWS + 1)


def best_columns(
    table: np.ndarray, labels: np.ndarray, count: int | None, kept: Sequence[int] = ()
) -> np.ndarray:
    """Select ``count`` columns of ``table``, or all if it is None, and return their indices.

    The columns ``kept`` are chosen first, and then those with the highest F statistic against the
    binary ``labels``. The indices are sorted.
    """
    if not set(kept) <= set(range(table.shape[1])):
        raise ShyreError(f"kept_features must be columns from 0 to {table.shape[1] - 1}")
    if count is None or not len(table):
        return np.arange(table.shape[1])[:count]
    values = table.astype(float)
    # For two classes, F rises with the squared correlation of the column and the label.
    strength = np.abs((labels - labels.mean()) @ values) / values.std(axis=0).clip(min=1e-6)
    strength[list(kept)] = np.inf
    return np.sort(np.argsort(-strength, kind="stable")[:count])


@kernel
def _scale(
    values: np.ndarray,
    own: np.ndarray,
    columns: np.ndarray,
    bounded: bool,
    low: np.ndarray,
    high: np.ndarray,
    mean: np.ndarray,
    deviation: np.ndarray,
    scaled: np.ndarray,
) -> None:
    for row in range(len(scaled)):
        group = own[row]
        for i in range(scaled.shape[1]):
            scaled[row, i] = values[row, columns[group, i]]
        for i in range(scaled.shape[1]):
            value = scaled[row, i]
            value = min(max(value, low[group, i]), high[group, i]) if bounded else value
            scaled[row, i] = (value - mean[group, i]) / deviation[group, i]
