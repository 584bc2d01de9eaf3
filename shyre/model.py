"""Everything that prediction needs, and the steps from a graph to its hyperedges."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from shyre.datamodules.views import Preparation
from shyre.decoding import Beliefs, Decoder, explained
from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Projection
from shyre.models.scorer import Scorer
from shyre.progress import log, stage
from shyre.reconstruction import Reconstruction
from shyre.resemblance import differences, profile
from shyre.sampling import Candidates, Sampler


@dataclass(frozen=True)
class Experience:
    """What a model remembers of its training graph.

    Attributes:
        candidate_recall: the share of its hyperedges that were among the candidates.
        dense: whether its maximal cliques were sampled. A query's then are too.
        profile: see :mod:`shyre.resemblance`.
    """

    candidate_recall: float
    dense: bool
    profile: dict[str, float]


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted sampler and a trained head."""

    preparation: Preparation
    sampler: Sampler
    scorer: Scorer
    experience: Experience

    def believe(self, graph: Graph, seed: int, cache: Path | None = None) -> Beliefs:
        """Sample the candidates of a graph, over neutral node ids, and score them."""
        rng = np.random.default_rng([seed, 3])
        with stage("cliques"):
            graph = self._checked(graph).scrambled()
            if self.experience.dense:
                log.info(
                    "as in training, a sample stands in for the maximal cliques of dense regions"
                )
                projection = Projection.by_sampling(graph, rng)
            else:
                projection = self.preparation.cliques_of(graph, "the graph", rng, cache)
            unlike = differences(profile(projection), self.experience.profile)
        if unlike:
            log.warning(
                f"the graph is unlike the model's training graph ({'; '.join(unlike)}), so the "
                "probabilities and the expected score may be off"
            )
        with stage("candidates"):
            candidates = self.sampler.sample(projection, rng)
        with stage("predict"):
            return self.beliefs(candidates, self.scorer.probabilities(candidates))

    def beliefs(self, candidates: Candidates, probabilities: np.ndarray) -> Beliefs:
        """The head's probabilities, with what is certain and what the sampler tends to miss."""
        probabilities = np.where(candidates.certain, 1.0, probabilities.astype(float))
        missed = probabilities.sum() * (1 / max(self.experience.candidate_recall, 0.01) - 1)
        return Beliefs(candidates, probabilities, float(missed), self.preparation.repeats)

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


def decode(decoder: Decoder, beliefs: Beliefs, seed: int) -> tuple[Reconstruction, Beliefs]:
    """The reconstruction over the beliefs' node ids, and the beliefs as revised for it."""
    with stage("decode"):
        beliefs = decoder.revise(beliefs)
        found = decoder.decode(beliefs, np.random.default_rng([seed, 4]))
        assert found.probabilities is not None
        expected = beliefs.expected_jaccard(found.probabilities.sum(), len(found))
        fit = explained(beliefs.candidates.projection.graph, found)
        found = found.take(np.argsort(-found.probabilities, kind="stable"))
    return Reconstruction(found, float(expected), **fit), beliefs
