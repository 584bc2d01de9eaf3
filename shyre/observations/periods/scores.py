"""Scores of (period, group), where both sides have times."""

from dataclasses import replace

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.times import alike, coarsened
from shyre.observations.periods.side_by_side import hypergraph_side_by_side
from shyre.progress import log


def by_period(
    predicted: Hypergraph, truth: Hypergraph, period: object = None
) -> tuple[Hypergraph, Hypergraph]:
    """Put the periods of two hypergraphs side by side, so that a group counts once in each.

    Args:
        predicted, truth: two hypergraphs with ``times``.
        period: a length such as ``"7d"``, to which the times of both are cut.

    Returns:
        The two hypergraphs, ready for :func:`~shyre.scoring.metrics.scores`.

    >>> from shyre.scoring.metrics import scores
    >>> twice = replace(Hypergraph.of(["ab", "ab"]), times=np.array([1, 2]))
    >>> scores(*by_period(twice.take(np.array([0])), twice))["jaccard"]
    0.5
    """
    if predicted.times is None or truth.times is None:
        raise ShyreError("--period is for two hypergraphs with times, such as one from --events")
    found, true = alike(coarsened(predicted.times, period), coarsened(truth.times, period))
    _check_periods(found, true, predicted.times, truth.times)
    predicted = predicted.over(truth.labels)
    sets = Sets.concatenate([predicted.hyperedges, truth.hyperedges])
    counts = np.append(predicted.occurrences, truth.occurrences)
    both = Hypergraph(sets, predicted.labels, counts, np.append(found, true))
    both, first = hypergraph_side_by_side(both), np.arange(len(sets)) < len(found)
    both = replace(both, labels=range(both.n_nodes))
    return both.take(first), both.take(~first)


def _check_periods(found: np.ndarray, true: np.ndarray, *written: np.ndarray) -> None:
    """Warn if over 20% of the true groups are at times that the result lacks; refuse over 60%.

    A result has nearly every period of its graph, so that means that the periods were cut
    differently.
    """
    own = set(found.tolist())
    strange = np.array([time not in own for time in true.tolist()], bool)
    if not own or strange.sum() <= 0.2 * len(true):
        return
    theirs, ours = str(written[1][strange.argmax()])[:60], str(written[0][0])[:60]
    cause = (
        f"{strange.mean():.0%} of the true groups are at times that the result lacks, such as "
        f"{theirs!r}, where it has {ours!r}; give the --period that it was made with, or "
        "--time none to score the distinct groups"
    )
    if strange.mean() > 0.6:
        raise ShyreError(cause)
    log.warning(cause)
