"""What a model remembers of its training graph."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from shyre.datamodules.training_set import View
from shyre.hypergraphs.noise_check import parted_twins
from shyre.hypergraphs.resemblance import profile
from shyre.sampling import Candidates
from shyre.weights import CONFIDENCE


@dataclass(frozen=True)
class TrainingStatistics:
    """The measures that its expected score and its warnings rest on.

    Attributes:
        candidate_recall: the share of its hyperedges that were among the candidates.
        dense: whether its maximal cliques were sampled. A query's then are too.
        profile: see :mod:`shyre.hypergraphs.resemblance`.
        parted_twins: their share; see :mod:`shyre.hypergraphs.noise_check`.
        recall_slope: for noisy graphs, how fast the recall falls with the rate of missing edges.
        one_domain: false for a bundled model or one of many domains. How a query's domain nests its
            groups does not show in its graph, so such a model cannot tell what score to expect.
        most_for_a_single: the highest probability for a single node that has edges. A model of many
            domains takes such hyperedges for likelier than they are in most, and a short tuning
            does not undo that. So a tuned one is held to twice their share of its training nodes.
    """

    candidate_recall: float
    dense: bool
    profile: dict[str, float]
    parted_twins: float | None = None
    recall_slope: float = 0.0
    one_domain: bool = True
    most_for_a_single: float = 1.0

    def __post_init__(self) -> None:
        shares = (self.candidate_recall, self.parted_twins or 0, self.most_for_a_single)
        positive = all(value > 0 for value in self.profile.values()) and self.recall_slope >= 0
        if not (positive and all(0 <= share <= 1 for share in shares)):
            raise ValueError("a statistic of the training graph is out of range")

    @classmethod
    def of(cls, views: list[View]) -> Self:
        """From the view of the whole hypergraph, and for noisy graphs the recall of all views."""
        whole = views[0].candidates.projection
        if whole.graph.kind == CONFIDENCE:
            return cls(views[0].recall, False, {})
        if whole.pairs is None:
            parted, twins = parted_twins(whole.graph)
            return cls(views[0].recall, whole.sampled, profile(whole), parted / max(twins, 1))
        from scipy.optimize import nnls  # it loads slowly, and prediction does without

        missing = np.array([_missing_rate(view.candidates) for view in views])
        lost = 1 - np.array([view.recall for view in views])
        (when_clean, slope), _ = nnls(np.column_stack([np.ones(len(views)), missing]), lost)
        return cls(max(1 - float(when_clean), 0), False, profile(whole), None, float(slope))

    def across_domains(self, views: list[View]) -> Self:
        """For views of several domains: their median recall, and no profile to compare with."""
        noisy = views[0].candidates.projection.pairs is not None
        recall = self.candidate_recall if noisy else float(np.median([v.recall for v in views]))
        return type(self)(recall, False, {}, None, self.recall_slope, one_domain=False)

    def recall_of(self, candidates: Candidates) -> float:
        """The share of a query's hyperedges to expect among these candidates."""
        fall = min(self.recall_slope * _missing_rate(candidates), 0.8 * self.candidate_recall)
        return max(self.candidate_recall - fall, 0.01)


def _missing_rate(candidates: Candidates) -> float:
    pairs = candidates.projection.pairs
    return 0.0 if pairs is None else pairs.rates()[0]
