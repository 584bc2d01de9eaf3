"""How close a reconstruction is to the truth. All scores are fractions between 0 and 1."""

from dataclasses import replace
from typing import Any

import numpy as np

from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.directed import RolesError, shape_of
from shyre.hypergraphs.ends import CLIQUE
from shyre.hypergraphs.labels import text_of, texts_of
from shyre.interop import as_hypergraph
from shyre.progress import log

BINS = 10


def comparable(predicted: Any, truth: Any) -> tuple[Hypergraph, Hypergraph]:
    """Return the prediction and the truth as two hypergraphs whose labels can be matched.

    Each may be anything that ``fit`` takes or ``predict`` gives. Where labels agree only as text,
    as after one side was saved to a file, those of both sides are turned into text.
    """
    one, other = _in_like_roles(predicted, truth)
    if one.labels is other.labels or not (strange := set(one.labels).difference(other.labels)):
        return one, other
    texts = [texts_of(side.labels) for side in (one, other)]
    distinct = all(len(set(side)) == len(side) for side in texts)
    if distinct and not set(map(text_of, strange)).isdisjoint(texts[1]):
        log.warning("the two hypergraphs' labels differ in type, so they are matched as text")
        return replace(one, labels=texts[0]), replace(other, labels=texts[1])
    if len(strange) == one.n_nodes and other.n_nodes:
        log.warning("the two hypergraphs share no node; nodes are matched by label")
    return one, other


def _in_like_roles(*sides: Any) -> list[Hypergraph]:
    """Convert all sides to hypergraphs, with roles if one is directed and all can be read so.

    If some side cannot, all become undirected, with a warning.
    """
    own = (getattr(side, "hypergraph", side) for side in sides)
    shapes = {shape_of(side) for side in own if isinstance(side, Hypergraph)} - {CLIQUE}
    try:
        return [as_hypergraph(side, projection=max(shapes, default=None)) for side in sides]
    except RolesError:
        log.warning("only one side has such roles, so the groups are compared as plain sets")
        return [as_hypergraph(side, projection=CLIQUE) for side in sides]


def scores(predicted: Any, truth: Any) -> dict[str, float]:
    """Compare distinct hyperedges, matching nodes by label.

    Args:
        predicted: a result, or any hypergraph that ``Reconstructor.fit`` takes.
        truth: the true hyperedges, in any of the same forms.

    Returns:
        Scores from 0 to 1, by name. ``jaccard`` is the number of hyperedges in both over the number
        in either. ``precision``, ``recall`` and ``f1`` count exact matches too.
        ``jaccard_no_singles`` leaves out single-node hyperedges, and ``jaccard_3plus`` pairs too.
        ``multi_jaccard`` counts repeats, as the sum over hyperedges of the smaller count, over the
        sum of the larger.

    >>> scores(Hypergraph.of(["ab", "bc"]), Hypergraph.of(["ba"]))["jaccard"]
    0.5
    """
    predicted, truth = comparable(predicted, truth)
    predicted, truth = predicted.over(truth.labels).distinct(), truth.distinct()
    match = predicted.hyperedges.positions_in(truth.hyperedges)
    hit = match >= 0
    shared = np.minimum(predicted.occurrences[hit], truth.occurrences[match[hit]]).sum()

    def from_size(least: int) -> float:
        taken, true = predicted.hyperedges.sizes >= least, truth.hyperedges.sizes >= least
        return jaccard((hit & taken).sum(), taken.sum(), true.sum())

    return {
        "jaccard": from_size(0),
        "precision": ratio(hit.sum(), len(predicted), empty=not len(truth)),
        "recall": ratio(hit.sum(), len(truth), empty=not len(predicted)),
        "f1": ratio(2 * hit.sum(), len(predicted) + len(truth)),
        "jaccard_no_singles": from_size(2),
        "jaccard_3plus": from_size(3),
        "multi_jaccard": jaccard(shared, predicted.occurrences.sum(), truth.occurrences.sum()),
    }


def jaccard(shared: float, predicted: float, true: float) -> float:
    """Return ``|A ∩ B| / |A ∪ B|`` from the sizes of the intersection and of the two sets."""
    return ratio(shared, predicted + true - shared)


def ratio(part: float, whole: float, empty: float = 1.0) -> float:
    """Return ``part / whole``, or ``empty`` if ``whole`` is 0."""
    return float(part / whole if whole else empty)


def calibration_error(probabilities: np.ndarray, labels: np.ndarray, floor: float = 0.05) -> float:
    """Return the mean gap between probability and frequency, over ten bins of equal width.

    Candidates under ``floor`` are left out: they are so many, and so plainly false, that they
    would make any model look calibrated.
    """
    counts, claimed, true = calibration_bins(probabilities, labels, floor)
    return ratio(np.abs(claimed - true).sum(), counts.sum(), empty=0.0)


def calibration_bins(
    probabilities: np.ndarray, labels: np.ndarray, floor: float = 0.05
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Sort the candidates with a probability of at least ``floor`` into ten bins of equal width.

    Returns:
        Three arrays with an entry for each bin: the number of candidates, the sum of their
        probabilities, and the number that are true.
    """
    plausible = probabilities >= floor
    p, true = probabilities[plausible], labels[plausible].astype(float)
    bins = np.minimum(p * BINS, BINS - 1).astype(int)
    return np.bincount(bins, None, BINS), np.bincount(bins, p, BINS), np.bincount(bins, true, BINS)
