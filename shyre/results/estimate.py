"""An estimated statistic with its range."""

from typing import NamedTuple


class Estimate(NamedTuple):
    """The expected value ``mean`` of a statistic, and a range ``low`` to ``high`` for the truth."""

    mean: float
    low: float
    high: float
