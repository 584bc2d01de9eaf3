"""Measures of the training data: those that the plan goes by, and those that a model keeps."""

from dataclasses import dataclass

from shyre.sampling import Candidates


@dataclass(frozen=True)
class DataSummary:
    """The summary of the training data from which a head's ``auto`` settings are worked out.

    Attributes:
        hyperedges: how many there are, in all domains.
        links: the names of the links that candidates have, besides edges, nodes and cliques.
        scarce: whether the hyperedges are so few that a bundled model is the better start.
        plain: whether there is one domain, whose graphs have no weights, times or other data.
        rewired: whether hyperedges have traded members in the views after the first.
        shared_edges: if the data are plain and rewired, the share of the edges that lie in several
            hyperedges.
        near_labels: whether a label is a candidate's overlap with the nearest group, from 0 to 1,
            as in a measured graph.
        tuning: whether training starts from a trained model.
        tuning_general: whether that model was trained on many domains.
    """

    hyperedges: int
    domains: int = 1
    links: tuple[str, ...] = ()
    scarce: bool = False
    plain: bool = False
    rewired: bool = False
    shared_edges: float = 0.0
    near_labels: bool = False
    tuning: bool = False
    tuning_general: bool = False

    @property
    def many_domains(self) -> bool:
        """Whether there are a hundred domains or more."""
        return self.domains >= 100


@dataclass(frozen=True)
class TrainingStatistics:
    """What a model remembers of its training data, for its expected score and its warnings.

    Attributes:
        candidate_recall: the share of the training hyperedges that were among the candidates.
        dense: whether the training graph's maximal cliques were sampled. A query's then are too.
        profile: measures of the training graph to compare a query with; see
            :mod:`shyre.observations.cliques.resemblance`.
        parted_twins: of the nodes with a near twin, the share that are not adjacent to it; see
            :mod:`shyre.observations.cliques.missing_edges`.
        recall_slope: how fast the recall falls with the rate of missing edges.
        one_domain: false for a bundled model or one of many domains. How a query's domain nests its
            groups does not show in its graph, so such a model cannot tell what score to expect.
        most_for_a_single: a cap on the probability of a one-node hyperedge at a node with edges. A
            model of many domains overrates such hyperedges in most domains, and a short tuning does
            not undo that. So a tuned one is capped at twice their share of its training nodes.
        groups: how many distinct hyperedges of two or more nodes it was trained on, if recorded.
        nested_share: the share of those that lie inside another.
    """

    candidate_recall: float
    dense: bool
    profile: dict[str, float]
    parted_twins: float | None = None
    recall_slope: float = 0.0
    one_domain: bool = True
    most_for_a_single: float = 1.0
    groups: int = 0
    nested_share: float = 1.0

    def __post_init__(self) -> None:
        shares = [self.candidate_recall, self.most_for_a_single, self.nested_share]
        shares.append(self.parted_twins or 0)
        positive = all(value > 0 for value in self.profile.values()) and self.recall_slope >= 0
        if not (positive and all(0 <= share <= 1 for share in shares)):
            raise ValueError("a statistic of the training graph is out of range")

    def most_nested(self, groups: int) -> float:
        """Return the highest share of nested groups to expect among this many groups of a query.

        The training views nest more than their domain does, and so a head overrates nested groups.
        The training hypergraph shows the true share, but only for a query of about its own size.
        """
        if not self.one_domain or groups > 2 * self.groups:
            return 1.0
        return min(self.nested_share * max(groups / max(self.groups, 1), 1), 1.0)

    def recall_of(self, candidates: Candidates) -> float:
        """Return the share of a query's hyperedges that are expected to be among its candidates."""
        fall = min(self.recall_slope * missing_rate(candidates), 0.8 * self.candidate_recall)
        return max(self.candidate_recall - fall, 0.01)


def missing_rate(candidates: Candidates) -> float:
    """Return the expected number of missing edges in the candidates' graph, per edge seen."""
    pairs = candidates.projection.pairs
    return 0.0 if pairs is None else pairs.rates()[0]
