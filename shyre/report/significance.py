"""Whether one method is ahead of another, or their scores differ only by chance."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import stats

K = TypeVar("K")
BySeed = Mapping[int, float]
LEVEL = 0.05
_DIGITS = 9  # scores that differ by less are the same sum, added in another order


class Difference(NamedTuple):
    """The mean of one method's score minus another's, over the ``seeds`` seeds that both ran.

    ``low`` and ``high`` bound its 95% interval, which takes two seeds or more.
    """

    seeds: int
    mean: float | None = None
    low: float | None = None
    high: float | None = None

    @property
    def lead(self) -> int:
        """Which method is ahead: 1 if the whole interval is above zero, -1 if below, and else 0."""
        return ((self.low or 0) > 0) - ((self.high or 0) < 0)


def paired(one: BySeed, other: BySeed) -> Difference:
    """Subtract scores seed by seed, and return their mean with Student's interval.

    >>> paired({0: 5.0, 1: 7.0, 2: 1.0}, {0: 4.0, 1: 6.0})
    Difference(seeds=2, mean=1.0, low=1.0, high=1.0)
    """
    gaps = [round(one[seed] - other[seed], _DIGITS) for seed in sorted(one.keys() & other.keys())]
    if len(gaps) < 2:
        return Difference(len(gaps), *gaps)
    error = np.std(gaps, ddof=1) / np.sqrt(len(gaps))
    mean, half = fmean(gaps), float(error * stats.t.ppf(1 - LEVEL / 2, len(gaps) - 1))
    return Difference(len(gaps), mean, mean - half, mean + half)


def clear_winner(scores: Mapping[K, BySeed]) -> K | None:
    """Return the method that beats every other, with each 95% interval above zero, or None.

    ``scores`` has each method's score by seed. A single method is no winner.
    """
    for name, own in scores.items() if len(scores) > 1 else ():
        if all(paired(own, rival).lead > 0 for other, rival in scores.items() if other != name):
            return name
    return None


def mean_by_seed(data_sets: Sequence[BySeed]) -> dict[int, float]:
    """Return each seed's mean score over the data sets, for the seeds that ran on all of them."""
    seeds = set.intersection(*map(set, data_sets))
    return {seed: fmean(scores[seed] for scores in data_sets) for seed in seeds}


def signed_rank(gaps: Sequence[float]) -> float:
    """Return the two-sided p-value of Wilcoxon's signed-rank test that ``gaps`` centre on zero."""
    unequal = [gap for gap in np.round(gaps, _DIGITS) if gap]
    return float(stats.wilcoxon(unequal).pvalue) if len(unequal) > 1 else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """Correct p-values for their number, by Holm's method.

    >>> holm([0.5, 0.125, 0.25])
    [0.5, 0.375, 0.5]
    """
    order, corrected = np.argsort(p_values), np.empty(len(p_values))
    scaled = np.take(p_values, order) * np.arange(len(order), 0, -1)
    corrected[order] = np.maximum.accumulate(scaled).clip(max=1)
    return list(map(float, corrected))
