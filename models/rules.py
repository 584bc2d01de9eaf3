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
    """Past 1,000 hyperedges it is multiplied by ``sqrt(1000 / hyperedges)``. Tuning has none."""
    return 0.0 if data.tuning else decay * _less_for_more(data)


def steps(steps: int, data: DataSummary) -> int:
    """An epoch is 1.5 times as long past 10,000 hyperedges, and 3 times past 15,000.

    Tuning takes a third of that.
    """
    steps = int(steps * _more_for_more(data))
    return ceil(steps / 3) if data.tuning else steps


def graph_weight_decay(decay: float, data: DataSummary) -> float:
    """Six times :func:`weight_decay` for a measured graph, whose few groups are soon memorised."""
    return weight_decay(6 * decay if data.near_labels else decay, data)


def jitter(deviation: float, data: DataSummary) -> float:
    """It falls as the weight decay does, and is twice as high for a measured graph."""
    return (2 * deviation if data.near_labels else deviation) * _less_for_more(data)


def screen_share(share: float, data: DataSummary) -> float:
    """For a measured graph, the screen decides half of each probability."""
    return max(share, 0.5) if data.near_labels else share


def block_size(size: int, data: DataSummary) -> int:
    """Blocks shrink as epochs grow, and are a quarter as large in brief training."""
    size = ceil(size / 4) if data.near_labels else size
    return ceil(size / 4) if _is_brief(data) else max(round(size / _more_for_more(data)), 1)


def linked_block_size(size: int, data: DataSummary) -> int:
    """Four times :func:`block_size` if groups recur, so that their appearances share a block."""
    return block_size(4 * size if "groups" in data.links else size, data)


def graph_steps(default: int, data: DataSummary) -> int:
    """:func:`steps`, times 4 for many domains and 2 on rewired views. Brief training has fewer."""
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 4)
    if _is_brief(data):
        return ceil(steps(default, data) * (0.8 * min(1, 1.5 / _more_for_more(data))))
    return steps(default, data) * (2 if data.rewired else 1)


def screen_steps(default: int, data: DataSummary) -> int:
    """:func:`steps`, times 2 for many domains, and 0.4 in brief training without rewiring."""
    if data.tuning or data.many_domains:
        return steps(default, data) * (1 if data.tuning else 2)
    return ceil(steps(default, data) * (0.4 if _is_brief(data) and not data.rewired else 1))


def _is_brief(data: DataSummary) -> bool:
    """Whether a graph head gets *brief training*: fewer steps, in smaller blocks.

    Longer training gains little on the plain graphs of one domain. Rewired views are the exception,
    unless over 40% of the edges lie in several hyperedges.
    """
    return data.plain and not data.tuning and (not data.rewired or data.shared_edges > 0.4)


def _less_for_more(data: DataSummary) -> float:
    return min((1000 / data.hyperedges) ** 0.5, 1)


def _more_for_more(data: DataSummary) -> float:
    return 1 if data.hyperedges <= 10_000 else 1.5 if data.hyperedges <= 15_000 else 3
