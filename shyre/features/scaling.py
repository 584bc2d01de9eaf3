"""From raw features to a head's input."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

_CLIP = 8.0
_MOST_ROWS = 200_000


@dataclass(frozen=True, eq=False)
class Scaling:
    """``(x - mean) / deviation`` on some ``columns``.

    With ``log``, ``x`` is ``log(1 + x)`` and the result is clipped at 8 deviations, which keeps a
    query with larger cliques than any in training within reach of the head.
    """

    columns: np.ndarray
    mean: np.ndarray
    deviation: np.ndarray
    log: bool

    @classmethod
    def fit(cls, table: np.ndarray, columns: np.ndarray, log: bool) -> Scaling:
        """From the moments of ``table``."""
        values = table[spread_rows(len(table))][:, columns]
        values = np.log1p(values) if log else values
        mean, deviation = values.mean(axis=0, dtype=float), values.std(axis=0, dtype=float)
        deviation = np.where(deviation > 1e-4, deviation, 1)
        return cls(columns, mean.astype(np.float32), deviation.astype(np.float32), log)

    def for_graph(self, table: np.ndarray) -> Scaling:
        """The scaling for the graph with these features: without ``log``, by its own moments."""
        return self if self.log or not len(table) else Scaling.fit(table, self.columns, log=False)

    def __call__(self, table: np.ndarray) -> np.ndarray:
        values = table.copy() if len(self.columns) == table.shape[1] else table[:, self.columns]
        if self.log:
            np.log1p(values, out=values)
        values -= self.mean
        values /= self.deviation
        return values.clip(-_CLIP, _CLIP, out=values) if self.log else values


def spread_rows(count: int) -> np.ndarray:
    """Evenly spaced rows, enough for moments."""
    return np.arange(0, count, count // _MOST_ROWS + 1)


def best_columns(table: np.ndarray, labels: np.ndarray, count: int | None) -> np.ndarray:
    """The ``count`` columns with the highest F statistic between the two classes, or all."""
    if count is None:
        return np.arange(table.shape[1])
    rows = spread_rows(len(table))
    values = table[rows].astype(float)
    # For two classes, F rises with the squared correlation of the column and the label.
    covariance = (labels[rows] - labels[rows].mean()) @ values
    strength = np.abs(covariance) / values.std(axis=0).clip(min=1e-9)
    return np.sort(np.argsort(-strength, kind="stable")[:count])
