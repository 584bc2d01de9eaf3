"""The rules by which a head's ``auto`` settings follow the training data.

Each takes a setting's default and a summary of the data, and returns the value to train with. A
head lists the ones that it follows in its ``RULES``.
"""

from collections.abc import Callable
from math import ceil
from typing import Any

from shyre.contracts.statistics import DataSummary

Rule = Callable[[Any, DataSummary], Any]


def learning_rate(rate: float, data: DataSummary) -> float:
    """Tuning takes a low rate, and a lower one the fewer the hyperedges are."""
    if not data.tuning:
        return rate
    rate *= min(data.hyperedges / 1000, 0.4)
    return rate * min(data.hyperedges / 1000, 1) if data.tuning_general else rate


def weight_decay(decay: float, data: DataSummary) -> float:
    """Tuning has no weight decay, and a model of many domains has little."""
    return 0.0 if data.tuning else decay * _regularisation(data)


def steps(steps: int, data: DataSummary) -> int:
    """Tuning takes a third of the steps, and a model of many domains three times as many."""
    return ceil(steps / 3) if data.tuning else steps * (3 if data.many_domains else 1)


def graph_weight_decay(decay: float, data: DataSummary) -> float:
    """Six times :func:`weight_decay` for a measured graph, whose few groups are soon memorised."""
    return weight_decay(6 * decay if data.near_labels else decay, data)


def jitter(deviation: float, data: DataSummary) -> float:
    """It is twice as high for a measured graph, and low for a model of many domains."""
    return (2 * deviation if data.near_labels else deviation) * _regularisation(data)


def screen_share(share: float, data: DataSummary) -> float:
    """For a measured graph, the screen decides half of each probability."""
    return max(share, 0.5) if data.near_labels else share


def block_size(size: int, data: DataSummary) -> int:
    """A quarter for a measured graph and in brief training, and a third for many domains."""
    size = ceil(size / 4) if data.near_labels or _is_brief(data) else size
    return max(round(size / 3), 1) if data.many_domains else size


def graph_steps(default: int, data: DataSummary) -> int:
    """:func:`steps`, times 4 for many domains, 0.8 in brief training, or 2 on rewired views."""
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 4)
    return ceil(default * (0.8 if _is_brief(data) else 2 if data.rewired else 1))


def screen_steps(default: int, data: DataSummary) -> int:
    """:func:`steps`, times 2 for many domains, and 0.4 in brief training without rewiring."""
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 2)
    return ceil(default * (0.4 if _is_brief(data) and not data.rewired else 1))


def _is_brief(data: DataSummary) -> bool:
    """Whether a graph head gets *brief training*: fewer steps, in smaller blocks.

    Longer training gains little on the plain graphs of one domain.
    """
    return data.plain and not data.tuning


def _regularisation(data: DataSummary) -> float:
    return min((1000 / data.hyperedges) ** 0.5, 1) if data.many_domains else 1
