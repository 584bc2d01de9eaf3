"""Decoders that take the most probable candidates."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates, jaccard_to_expect
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.mending import SECONDS, mended
from shyre.decoding.weighted.propagation import propagate
from shyre.decoding.weighted.proposals import narrowed, proposals, widened
from shyre.hypergraphs import Hypergraph
from shyre.progress import log
from shyre.weights import NODES


@dataclass
class ThresholdDecoder(Decoder):
    """The paper's decoder, which takes every candidate whose probability is over ``threshold``."""

    threshold: float = 0.5

    def __post_init__(self) -> None:
        self.require_number(0, 1, "threshold")

    def decode(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        return scored.hypergraph(scored.probabilities > self.threshold)


@dataclass
class JaccardDecoder(Decoder):
    """Takes the most probable candidates, as many as maximise the expected Jaccard score.

    That choice is the *cut*. With multiplicities, :meth:`revise` first makes the probabilities
    agree with the weights, and finds hyperedges outside the candidates that the weights strongly
    suggest. Wherever the cut still misses a weight or another total, integer programs choose the
    hyperedges there anew.

    Attributes:
        rounds: the number of rounds of belief propagation; 0 for none.
        temper: the factor on the head's log odds in belief propagation.
        trust: the factor on each edge's message.
        keep: the share of the head's probability in the revised one. It is mixed in because belief
            propagation is overconfident on graphs with loops.
        work: a factor on the work that the integer programs may do; 0 turns them off.
        seconds: another spelling of that factor, in which 30 is 1. No clock is read.
        sure: probabilities from this value up are reported as 1. No model tells such hyperedges
            apart, and as equals they are listed by size, so that certain pairs do not come before
            large groups.
        larger: the weight of a second objective, the expected score on groups of three or more.
            Where most groups are pairs, it gives up a little of the first score to find more of
            those. Weights show more of such groups, so on a graph with weights it counts twice.
        guess_singles: whether to take a single node that has edges even if the model is not known
            to suit the graph. Such a hyperedge leaves no trace, unless there are node counts.
    """

    WHERE_NOT_STORED: ClassVar[dict[str, Any]] = {"seconds": 0.0, "sure": 1.0}

    rounds: int = 12
    temper: float = 0.8
    trust: float = 0.75
    keep: float = 0.5
    seconds: float = field(default=SECONDS, kw_only=True)
    work: float = field(default=1.0, kw_only=True)
    sure: float = field(default=0.995, kw_only=True)
    larger: float = field(default=0.0, kw_only=True)
    guess_singles: bool = field(default=True, kw_only=True)

    def __post_init__(self) -> None:
        self.require_whole(0, "rounds")
        self.require_number(0, 1, "temper", "trust", "keep", "sure")
        self.require_number(0, np.inf, "seconds", "work", "larger")
        self.require(isinstance(self.guess_singles, bool), "guess_singles", "true or false")

    def revise(self, scored: ScoredCandidates) -> ScoredCandidates:
        projection = scored.candidates.projection
        if not (self.guess_singles or scored.trusted or NODES in projection.graph.totals):
            guessed = (scored.candidates.sets.sizes == 1) & ~scored.candidates.certain
            scored = replace(scored, probabilities=np.where(guessed, 0, scored.probabilities))
        if not (self.rounds and projection.has_totals) or Demands.of(scored).repeats:
            return scored
        first = self._propagated(scored)
        if projection.graph.weights is None:
            return first
        wide = widened(scored, proposals(first, jaccard_cut(first)))
        return narrowed(self._propagated(wide), scored)

    def _propagated(self, scored: ScoredCandidates) -> ScoredCandidates:
        revised = propagate(scored, self.rounds, self.temper, self.trust)
        mixed = revised + self.keep * (scored.probabilities - revised)
        return replace(scored, probabilities=mixed)

    def decode(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        found = scored.hypergraph(jaccard_cut(scored, self.larger))
        projection, demands = scored.candidates.projection, Demands.of(scored)
        if projection.has_totals and (self._limit or demands.beyond_edges):
            found = mended(scored, found, self._limit, rng)
            # The graph's own totals are checked later, by the evidence that they come from.
            if projection.totals and (misfit := demands.misfit(found, projection.totals)):
                log.warning(misfit)
        return found

    def reported(self, probabilities: np.ndarray) -> np.ndarray:
        return np.where(probabilities >= self.sure, 1.0, probabilities)

    @property
    def _limit(self) -> float:
        """The limit on work, in the unit of ``seconds``. A zero wins over an infinity."""
        return self.seconds and self.work and self.seconds * self.work


def jaccard_cut(scored: ScoredCandidates, larger: float = 0.0) -> np.ndarray:
    """Return a mask of the candidates to take: the :func:`best_cut`, and perhaps more large ones.

    Taking a candidate changes an expected score ``J`` by ``(p − J (1 − p)) / union``. A candidate
    of three or more nodes is added if that change, plus ``larger`` times the change in the score on
    groups of three or more, is positive.
    """
    p, large = scored.probabilities, scored.candidates.sets.sizes > 2
    cut, of_large = best_cut(p, scored.missed), p[large]
    if not (larger and of_large.any()):
        return cut
    larger *= 1 if scored.candidates.projection.graph.weights is None else 2

    def gain(among: np.ndarray) -> np.ndarray:
        taken = among[best_cut(among, scored.missed)]
        union = among.sum() + scored.missed + len(taken) - taken.sum()
        return (of_large - taken.sum() / union * (1 - of_large)) / union

    cut[large] |= gain(p) + larger * gain(of_large) > 0
    return cut


def best_cut(probabilities: np.ndarray, missed: float) -> np.ndarray:
    """Return the mask of the most probable candidates that maximises the expected Jaccard score.

    The score is ``Σ p(taken) / (Σ p(all) + missed + taken − Σ p(taken))``, where ``missed`` is the
    expected number of hyperedges outside the candidates. Candidates of equal probability are taken
    together, so their order plays no part.
    """
    if not len(probabilities):
        return np.zeros(0, bool)
    # The best cut takes nothing under J / (1 + J), where J is the score of any other cut.
    true, likely = probabilities.sum() + missed, probabilities > 0.5
    sure = probabilities.sum(where=likely)
    floor = 0.99 * sure / (true + likely.sum()) if sure else 0
    descending = np.sort(probabilities[probabilities >= floor])[::-1]
    hits, taken = np.cumsum(descending), np.arange(1, len(descending) + 1)
    return probabilities >= descending[jaccard_to_expect(hits, taken, true).argmax()]
