"""Everything that prediction needs, and the steps from a graph to its hyperedges."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder, ScoredCandidates, explained
from shyre.errors import ShyreError
from shyre.fitted.resemblance import differences, profile
from shyre.hypergraphs import Graph, Projection
from shyre.models.scorer import Scorer
from shyre.progress import log, stage
from shyre.reconstruction import Reconstruction
from shyre.sampling import Candidates, CandidateSettings, Sampler


@dataclass(frozen=True)
class TrainingStatistics:
    """What a model remembers of its training graph.

    Attributes:
        candidate_recall: the share of its hyperedges that were among the candidates.
        dense: whether its maximal cliques were sampled. A query's then are too.
        profile: see :mod:`shyre.fitted.resemblance`.
    """

    candidate_recall: float
    dense: bool
    profile: dict[str, float]

    def __post_init__(self) -> None:
        if not (0 <= self.candidate_recall <= 1 and all(v > 0 for v in self.profile.values())):
            raise ValueError("a statistic of the training graph is out of range")


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted sampler and a trained head."""

    preparation: CandidateSettings
    sampler: Sampler
    scorer: Scorer
    statistics: TrainingStatistics

    @classmethod
    def trained_on(cls, data: TrainingSet, scorer: Scorer) -> Self:
        """From a head that was trained on ``data``."""
        whole = data.views[0]
        projection = whole.candidates.projection
        recall = float(whole.labels.sum() / len(data.hypergraph))
        statistics = TrainingStatistics(recall, projection.sampled, profile(projection))
        return cls(data.preparation, data.sampler, scorer, statistics)

    def score(
        self, graph: Graph, seed: int, cache: Path | None = None, device: Any = "cpu"
    ) -> ScoredCandidates:
        """Sample the candidates of a graph, over neutral node ids, and score them."""
        rng = np.random.default_rng([seed, 3])
        with stage("cliques"):
            graph = self._checked(graph).scrambled()
            if self.statistics.dense:
                log.info(
                    "as in training, a sample stands in for the maximal cliques of dense regions"
                )
                projection = Projection.by_sampling(graph, rng)
            else:
                projection = self.preparation.cliques_of(graph, "the graph", rng, cache)
            unlike = differences(profile(projection), self.statistics.profile)
        if unlike:
            log.warning(
                f"the graph is unlike the model's training graph ({'; '.join(unlike)}), so the "
                "probabilities and the expected score may be off"
            )
        with stage("candidates"):
            candidates = self.sampler.sample(projection, rng)
        with stage("predict"):
            return self.scored(candidates, self.scorer.probabilities(candidates, device=device))

    def scored(self, candidates: Candidates, probabilities: np.ndarray) -> ScoredCandidates:
        """Raise certain candidates to 1, and estimate the hyperedges that are no candidates."""
        probabilities = np.where(candidates.certain, 1.0, probabilities.astype(float))
        missed = probabilities.sum() * (1 / max(self.statistics.candidate_recall, 0.01) - 1)
        return ScoredCandidates(candidates, probabilities, float(missed), self.preparation.repeats)

    def _checked(self, graph: Graph) -> Graph:
        if not self.preparation.multiplicity:
            if graph.weights is not None:
                log.info("this model was trained without multiplicities, so it ignores the weights")
            return graph.unweighted()
        if graph.weights is not None:
            return graph
        if graph.n_edges:
            raise ShyreError(
                "this model was trained with multiplicities, but the graph has no edge weights"
            )
        return replace(graph, weights=np.zeros(0, np.int64))


def decode(
    decoder: Decoder, scored: ScoredCandidates, seed: int
) -> tuple[Reconstruction, ScoredCandidates]:
    """The reconstruction over the candidates' node ids, and their revised probabilities."""
    with stage("decode"):
        scored = decoder.revise(scored)
        found = decoder.decode(scored, np.random.default_rng([seed, 4]))
        assert found.probabilities is not None
        expected = scored.expected_jaccard(found.probabilities.sum(), len(found))
        fit = explained(scored.candidates.projection.graph, found)
        found = found.take(np.argsort(-found.probabilities, kind="stable"))
    return Reconstruction(found, float(expected), **fit), scored
