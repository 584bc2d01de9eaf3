"""How close a reconstruction is to the truth. All scores are fractions between 0 and 1."""

import numpy as np

from shyre.hypergraphs import Hypergraph


def scores(predicted: Hypergraph, truth: Hypergraph) -> dict[str, float]:
    """Compare distinct hyperedges, matching nodes by label.

    ``jaccard_no_singles`` leaves out single-node hyperedges. ``multi_jaccard`` counts repeats: it
    is the sum over hyperedges of the smaller count, over the sum of the larger.

    >>> scores(Hypergraph.of(["ab", "bc"]), Hypergraph.of(["ba"]))["jaccard"]
    0.5
    """
    predicted, truth = predicted.over(truth.labels).distinct(), truth.distinct()
    match = predicted.hyperedges.positions_in(truth.hyperedges)
    hit = match >= 0
    plural, true_plural = predicted.hyperedges.sizes > 1, truth.hyperedges.sizes > 1
    shared = np.minimum(predicted.occurrences[hit], truth.occurrences[match[hit]]).sum()
    return {
        "jaccard": jaccard(hit.sum(), len(predicted), len(truth)),
        "precision": ratio(hit.sum(), len(predicted), empty=not len(truth)),
        "recall": ratio(hit.sum(), len(truth), empty=not len(predicted)),
        "f1": ratio(2 * hit.sum(), len(predicted) + len(truth)),
        "jaccard_no_singles": jaccard((hit & plural).sum(), plural.sum(), true_plural.sum()),
        "multi_jaccard": jaccard(shared, predicted.occurrences.sum(), truth.occurrences.sum()),
    }


def jaccard(shared: float, predicted: float, true: float) -> float:
    """``|A ∩ B| / |A ∪ B|`` from the sizes of the intersection and the two sets."""
    return ratio(shared, predicted + true - shared)


def ratio(part: float, whole: float, empty: float = 1.0) -> float:
    """``part / whole``, or ``empty`` when there is nothing to count."""
    return float(part / whole if whole else empty)


def calibration_error(probabilities: np.ndarray, labels: np.ndarray, floor: float = 0.05) -> float:
    """The mean gap between probability and frequency, over ten bins of equal width.

    Candidates under ``floor`` are left out: they are so many, and so plainly false, that they
    would make any model look calibrated.
    """
    plausible = probabilities >= floor
    bins = np.minimum(probabilities[plausible] * 10, 9).astype(int)
    gaps = np.bincount(bins, probabilities[plausible] - labels[plausible])
    return ratio(np.abs(gaps).sum(), plausible.sum(), empty=0.0)
