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
    """Return the learning rate. Tuning takes a low one, and lower still with few hyperedges."""
    if not data.tuning:
        return rate
    rate *= min(data.hyperedges / 1000, 0.4)
    return rate * min(data.hyperedges / 1000, 1) if data.tuning_general else rate


def weight_decay(decay: float, data: DataSummary) -> float:
    """Return the weight decay, which is 0 in tuning.

    Otherwise it is the default, times ``sqrt(1000 / hyperedges)`` past 1,000 hyperedges.
    """
    return 0.0 if data.tuning else decay * _less_for_more(data)


def steps(steps: int, data: DataSummary) -> int:
    """Return the steps in an epoch: times 1.5 past 10,000 hyperedges, and times 3 past 15,000.

    Tuning takes a third of that.
    """
    steps = int(steps * _more_for_more(data))
    return ceil(steps / 3) if data.tuning else steps


def graph_weight_decay(decay: float, data: DataSummary) -> float:
    """Return :func:`weight_decay`, times 6 for a measured graph.

    Its few groups are soon memorised.
    """
    return weight_decay(6 * decay if data.near_labels else decay, data)


def jitter(deviation: float, data: DataSummary) -> float:
    """Return the deviation of the noise that is added to the features in training.

    Past 1,000 hyperedges it is multiplied by ``sqrt(1000 / hyperedges)``, as the weight decay is.
    It is doubled for a measured graph.
    """
    return (2 * deviation if data.near_labels else deviation) * _less_for_more(data)


def screen_share(share: float, data: DataSummary) -> float:
    """Return the screen's share in the final probability: at least half for a measured graph."""
    return max(share, 0.5) if data.near_labels else share


def block_size(size: int, data: DataSummary) -> int:
    """Return the number of candidates in a block, which is one batch of a graph head.

    It is divided by the factor by which :func:`steps` lengthens an epoch, or else by 4 in short
    training (see :func:`_is_short`). For a measured graph it is divided by 4 besides.
    """
    size = ceil(size / 4) if data.near_labels else size
    return ceil(size / 4) if _is_short(data) else max(round(size / _more_for_more(data)), 1)


def linked_block_size(size: int, data: DataSummary) -> int:
    """Return :func:`block_size`, times 4 if groups recur, so a block holds their appearances."""
    return block_size(4 * size if "groups" in data.links else size, data)


def graph_steps(default: int, data: DataSummary) -> int:
    """Return the steps in an epoch of a graph head.

    They are :func:`steps`, times 4 for many domains and times 2 on rewired views. In short training
    (see :func:`_is_short`) the factor is 0.8, or 0.4 past 15,000 hyperedges. Tuning has no factor.
    """
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 4)
    if _is_short(data):
        return ceil(steps(default, data) * (0.8 * min(1, 1.5 / _more_for_more(data))))
    return steps(default, data) * (2 if data.rewired else 1)


def screen_steps(default: int, data: DataSummary) -> int:
    """Return the steps in an epoch of a screen.

    They are :func:`steps`, times 2 for many domains, and times 0.4 in short training without
    rewiring (see :func:`_is_short`). Tuning has no factor.
    """
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 2)
    return ceil(steps(default, data) * (0.4 if _is_short(data) and not data.rewired else 1))


def _is_short(data: DataSummary) -> bool:
    """Return whether a graph head gets *short training*: fewer steps, in smaller blocks.

    Longer training gains little on one domain whose graphs have no weights or other data. Rewired
    views are the exception, unless over 40% of the edges lie in several hyperedges.
    """
    return data.plain and not data.tuning and (not data.rewired or data.shared_edges > 0.4)


def _less_for_more(data: DataSummary) -> float:
    return min((1000 / data.hyperedges) ** 0.5, 1)


def _more_for_more(data: DataSummary) -> float:
    return 1 if data.hyperedges <= 10_000 else 1.5 if data.hyperedges <= 15_000 else 3
