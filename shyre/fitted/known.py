"""Groups of the query that the user already knows, and how they correct a model for its domain."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr, expit, gammaincc, log_expit, logit, softmax

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Sets
from shyre.kernels import in_slices
from shyre.sampling import Candidates

ENOUGH = 20
"""The fewest known groups that back an expected score."""

_RIGHT, _WRONG = 0.35, 2.5  # deviations of the weights, if the model suits the domain and if not
_CHANCE_OF_WRONG = 0.2
_NESTING, _COVER_DEVIATION = 1.4, 0.2
_RECALL_WORTH = 4  # the model's own recall counts as this many known groups
_DRAWS, _TRAITS = 3000, 8
_ROWS = 1 << 16  # corrected at a time
_DOUBT, _CHANCE = 0.7, 1e-4  # the model may have the share of those groups somewhat too high
_LISTED, _SURE, _CHANCE_OF_RANKS = 0.01, 0.995, 0.02


def bias_of(scored: ScoredCandidates, known: Sets) -> str | None:
    """Test whether the known groups can be a random sample of the graph's hyperedges.

    Returns:
        None if they can. Otherwise words, such as ``"large"``, that complete "they are too ...".
    """
    if seem_picked_for_size(scored, known):
        return "large"
    return "near the top of the model's own list" if seem_picked_as_surest(scored, known) else None


def seem_picked_as_surest(scored: ScoredCandidates, known: Sets) -> bool:
    """Return whether the known groups rank too high in a result to be a random sample.

    A group's *rank* is the share of the expected hyperedges that a result lists before it. In a
    random sample the ranks are uniform, and so ``−log`` of their product has a gamma distribution.
    """
    sets, p = scored.candidates.sets, scored.probabilities
    rows, listed = known.positions_in(sets), p > _LISTED
    if not listed.any():
        return False
    # As in a result, the sure ones are listed by size.
    keys = np.where(p >= _SURE, sets.sizes, p)
    levels, level_of = np.unique(-keys[listed], return_inverse=True)
    mass = np.bincount(level_of, p[listed]) / (p.sum() + scored.missed)
    middles = np.append(np.cumsum(mass) - mass / 2, 1)
    ranks = middles[np.searchsorted(levels, -np.append(keys, 0)[rows])]
    surprise = -np.log((ranks / _DOUBT).clip(max=1)).sum()
    return bool(gammaincc(len(known), surprise) < _CHANCE_OF_RANKS)


def seem_picked_for_size(scored: ScoredCandidates, known: Sets) -> bool:
    """Return whether the known groups are too large to be a random sample of the hyperedges.

    They are if they hold far fewer small groups than the model is sure that the graph has.
    """
    sizes, p = scored.candidates.sets.sizes, scored.probabilities
    sure = np.cumsum(np.bincount(sizes, p * (p > 0.9))) / (p.sum() + scored.missed)
    seen = np.searchsorted(np.sort(known.sizes), np.arange(len(sure)), side="right")
    return bool(bdtr(seen, len(known), _DOUBT * sure).min() < _CHANCE)


@dataclass(frozen=True)
class Correction:
    """A correction of a model's probabilities for the domain of one query.

    Attributes:
        weights: those of a shift of the logits that is linear in :func:`_traits`.
        recall: the estimated share of the query's hyperedges that are among the candidates.
    """

    weights: np.ndarray
    recall: float

    @classmethod
    def fit(
        cls,
        candidates: Candidates,
        probabilities: np.ndarray,
        known: Sets,
        recall: float,
        rng: np.random.Generator,
    ) -> "Correction":
        """Fit the correction, taking the ``known`` groups for a random sample of the hyperedges.

        The weights maximise ``Σ_known log p − k log Σ_all p`` under a narrow normal prior and under
        a wide one, and the two are averaged by their evidence. So a model that is right stays put.

        A sample says which kinds of candidates are hyperedges, but hardly how many there are. That
        comes from the mean number of hyperedges on an edge: under the narrow prior it stays near
        the model's own, and under the wide one near 1.4 times as many as the edges call for.
        """
        rows = known.positions_in(candidates.sets)
        rows = rows[rows >= 0]
        recall = (len(rows) + _RECALL_WORTH * recall) / (len(known) + _RECALL_WORTH)
        p = probabilities.clip(1e-7, 1 - 1e-7)
        graph = candidates.projection.graph
        covers = graph.pair_counts(candidates.sets) / max(graph.n_edges, 1)
        if not len(rows) or not covers.any():
            return cls(np.zeros(_TRAITS), recall)

        chance = np.minimum(_DRAWS * (p / p.sum() + p * covers / (p @ covers) + 1 / len(p)), 1)
        drawn = np.flatnonzero(rng.random(len(p)) < chance)
        sample = _Sample(
            logit(p[rows]),
            _traits(candidates, probabilities, rows),
            logit(p[drawn]),
            _traits(candidates, probabilities, drawn),
            1 / chance[drawn],
            covers[drawn],
        )
        own = float((p[drawn] / chance[drawn] * covers[drawn]).sum())
        right, for_right = sample.best(_RIGHT, own)
        wrong, for_wrong = sample.best(_WRONG, _NESTING * max(own, recall))
        shares = softmax([for_right, for_wrong + logit(_CHANCE_OF_WRONG)])
        return cls(shares @ np.stack([right, wrong]), recall)

    def __call__(self, candidates: Candidates, probabilities: np.ndarray) -> np.ndarray:
        corrected = np.empty(len(candidates))

        def correct(start: int, stop: int) -> None:
            rows = np.arange(start, stop)
            shift = _traits(candidates, probabilities, rows) @ self.weights
            corrected[rows] = expit(logit(probabilities[rows].clip(1e-7, 1 - 1e-7)) + shift)

        in_slices(correct, len(candidates), step=_ROWS)
        return corrected


def _traits(candidates: Candidates, probabilities: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return ``(rows, 8)``, the features that the correction is linear in, all of order 1.

    They are a constant; whether the size is 1, 2 and 3; the logarithm of the size; whether it is a
    maximal clique; how often it was proposed; and the model's logit.
    """
    sizes, maximal = candidates.sets.sizes[rows], candidates.maximal[rows]
    proposed = np.log1p(candidates.origins[rows].sum(axis=1)) / 2
    logits = logit(probabilities[rows]).clip(-8, 8) / 4
    by_size = (sizes == 1, sizes == 2, sizes == 3, np.log(sizes) - 1)
    return np.column_stack([np.ones(len(sizes)), *by_size, maximal, proposed, logits])


@dataclass(frozen=True)
class _Sample:
    """The data of the fit: the known candidates, and a weighted sample of all candidates.

    ``stands_for`` has the sample's weights, and ``covers`` each one's share of the graph's edges.
    """

    known_logits: np.ndarray
    known_traits: np.ndarray
    logits: np.ndarray
    traits: np.ndarray
    stands_for: np.ndarray
    covers: np.ndarray

    def best(self, deviation: float, cover: float) -> tuple[np.ndarray, float]:
        """Return the most probable weights, and Laplace's estimate of the log evidence.

        ``deviation`` is that of the prior, and ``cover`` is its mean number of groups on an edge.
        """
        from scipy.optimize import minimize  # it loads slowly

        start, k = np.zeros(self.traits.shape[1]), len(self.known_logits)
        found = minimize(
            self.cost, start, (deviation, cover), "L-BFGS-B", True, bounds=[(-15, 15)] * len(start)
        )
        p = expit(self.logits + self.traits @ found.x)
        scores = np.cov((self.traits * (1 - p)[:, None]).T, aweights=self.stands_for * p, ddof=0)
        spread = np.linalg.slogdet(np.eye(len(start)) + deviation**2 * k * scores)[1]
        return found.x, -found.fun - spread / 2

    def cost(self, weights: np.ndarray, deviation: float, cover: float) -> tuple[float, np.ndarray]:
        """Return the negative log posterior of the weights, and its gradient."""
        known = self.known_logits + self.known_traits @ weights
        p = expit(self.logits + self.traits @ weights)
        mass = self.stands_for * p
        total, covered = mass.sum(), mass @ self.covers
        excess = np.log(covered / cover) / _COVER_DEVIATION
        prior = (weights @ weights / deviation**2 + excess**2) / 2
        pull = len(known) / total + excess / _COVER_DEVIATION * self.covers / covered
        gradient = (mass * (1 - p) * pull) @ self.traits - expit(-known) @ self.known_traits
        cost = len(known) * np.log(total) - log_expit(known).sum() + prior
        return cost, gradient + weights / deviation**2
