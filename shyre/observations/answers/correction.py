"""How yeses and noes correct a model, and what they say of the precision of its result.

The correction is a shift of the logits that is linear in six features of a candidate, its *traits*.
It is fitted by Bayesian logistic regression under a narrow prior and a wide one, and the two fits
are averaged by their marginal likelihood.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit, log_expit, logit, softmax

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Hypergraph, Sets
from shyre.results.estimate import Estimate
from shyre.sampling import Candidates

_DEVIATIONS = (0.35, 1.5)  # of the weights, if the model suits the graph and if not
_CHANCES = (0.6, 0.4)
_UNTOLD = 0.25  # the deviation of the error in the logits that no answers show
_DRAWS, _GROUPS, _HELD = 400, 2000, 0.9
_EDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Posterior:
    """The posterior distribution of the correction's weights.

    Attributes:
        mean: ``(6,)``, the posterior mean.
        draws: ``(draws, 6)``, samples of the weights minus that mean.
    """

    mean: np.ndarray
    draws: np.ndarray

    @classmethod
    def fit(cls, asked: Candidates, probabilities: np.ndarray, yes: np.ndarray) -> Self:
        """Fit to the candidates ``asked`` about, the model's probabilities and the answers."""
        traits, offsets = _traits(asked, probabilities), _logits(probabilities)
        fits = [_laplace(traits, offsets, yes, deviation) for deviation in _DEVIATIONS]
        shares = softmax([evidence for *_, evidence in fits] + np.log(_CHANCES))
        rng, mean = np.random.default_rng(0), shares @ np.array([best for best, *_ in fits])
        draws = [
            rng.multivariate_normal(best - mean, covariance, round(share * _DRAWS))
            for (best, covariance, _), share in zip(fits, shares, strict=True)
        ]
        return cls(mean, np.concatenate(draws))

    def __call__(self, candidates: Candidates, probabilities: np.ndarray) -> np.ndarray:
        """Return the corrected probability of each candidate."""
        shift = _traits(candidates, probabilities) @ self.mean.astype(np.float32)
        return expit(logit(probabilities.clip(1e-9, 1 - _EDGE)) + shift)

    def deviations(
        self, candidates: Candidates, probabilities: np.ndarray, sets: Sets
    ) -> np.ndarray:
        """Return ``(draws, sets)``: samples of the error in the corrected logit of each set.

        A set that is not among the candidates gets zeros.
        """
        rows = sets.positions_in(candidates.sets)
        traits = _traits(candidates.take(rows), probabilities[rows]) * (rows >= 0)[:, None]
        return self.draws @ traits.T


def precision(groups: Hypergraph, scored: ScoredCandidates) -> Estimate | None:
    """Estimate the share of ``groups`` that are true, with a 90% interval. None if it is empty.

    The interval allows for the uncertainty of the correction, for an error that the answers do not
    reveal, and for the randomness of whether each group is true.
    """
    assert scored.deviations is not None and groups.probabilities is not None
    if not len(groups):
        return None
    rng, rows = np.random.default_rng(0), np.arange(0, len(groups), len(groups) // _GROUPS + 1)
    sets, sure = groups.hyperedges.take(rows), groups.hyperedges.isin(scored.certain)
    deviations = scored.deviations(sets)
    deviations += rng.normal(0, _UNTOLD, (len(deviations), 1))
    p = np.where(sure[rows], 1, expit(_logits(groups.probabilities[rows]) + deviations))
    chance = np.sqrt((p * (1 - p)).mean(axis=1) / len(groups))
    drawn = p.mean(axis=1) + chance * rng.standard_normal(len(p))
    low, high = np.quantile(drawn, [(1 - _HELD) / 2, (1 + _HELD) / 2]).clip(0, 1).tolist()
    return Estimate(min(max(float(p.mean()), low), high), low, high)


def _logits(probabilities: np.ndarray) -> np.ndarray:
    return logit(probabilities.clip(_EDGE, 1 - _EDGE))


def _traits(candidates: Candidates, probabilities: np.ndarray) -> np.ndarray:
    """Return ``(candidates, 6)``, the features that the correction is linear in.

    Each is scaled by how far it may matter. Pairs and other groups have separate intercepts, as
    answers about the one say little of the other.
    """
    sizes = candidates.projection.graph.member_counts(candidates.sets)
    details = (
        sizes == 3,
        np.log(sizes.clip(2, 12)) - 1,
        candidates.maximal,
        _logits(probabilities).clip(-4, 4) / 4,
    )
    traits = (1.3 * (sizes == 2), sizes != 2, *(0.7 * each for each in details))
    return np.stack(traits, axis=1, dtype=np.float32)


def _laplace(
    traits: np.ndarray, offsets: np.ndarray, yes: np.ndarray, deviation: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """Fit a logistic regression by Newton's method, under a normal prior of this ``deviation``.

    Return the most probable weights, their covariance, and the log marginal likelihood.
    """
    weights, prior = np.zeros(traits.shape[1]), np.eye(traits.shape[1]) / deviation**2
    for _ in range(50):
        p = expit(offsets + traits @ weights)
        curvature = (traits.T * p * (1 - p)) @ traits + prior
        step = np.linalg.solve(curvature, (yes - p) @ traits - prior @ weights)
        weights += step / max(1, np.abs(step).max())
    fit = log_expit(np.where(yes, 1, -1) * (offsets + traits @ weights)).sum()
    spread = np.linalg.slogdet(curvature * deviation**2)[1]
    return weights, np.linalg.inv(curvature), fit - (weights @ prior @ weights + spread) / 2
