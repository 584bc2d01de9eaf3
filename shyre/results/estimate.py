"""A figure that is known only roughly."""

from typing import NamedTuple


class Estimate(NamedTuple):
    """The expected value of a figure, and a range for its true value."""

    mean: float
    low: float
    high: float
