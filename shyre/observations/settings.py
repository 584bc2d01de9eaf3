"""The settings that training and prediction share, and the short spellings of observations."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from shyre.component.auto import AutoFloat, AutoInt
from shyre.contracts import Observation, ProjectionRule
from shyre.contracts.together import Together, only_one
from shyre.contracts.views import Settings
from shyre.hypergraphs import CLIQUE_LIMIT
from shyre.hypergraphs.directed import check_projection
from shyre.observations.cliques import Cliques
from shyre.observations.counts import Counts
from shyre.observations.directed import Bicliques, Stars
from shyre.observations.fractional import Fractional
from shyre.observations.lines import Lines
from shyre.observations.measured import Measured
from shyre.observations.node_counts import NodeCounts
from shyre.observations.node_counts.summed import SummedNodeCounts
from shyre.observations.noise import Noise
from shyre.observations.periods import Periods
from shyre.system.fingerprints import LATER
from shyre.weights import COUNTS, REPEATS, kind_of

_WEIGHTS = {each.kind: each for each in (Counts(), Counts(True), Fractional(), Measured())}
RULES = {rule.NAME: rule for rule in (Cliques, Stars, Bicliques, Lines)}
"""The projections by their names."""


class Observations(Together):
    """All that is known of a model's graphs. Unless another projection is given, it is ``Cliques``.

    Args:
        observations: any of them, in any order.
        weights, node_counts, noisy, projection: other spellings of some, as for ``Reconstructor``.

    >>> list(Observations([Noise(0.1), NodeCounts()], weights="repeats"))
    [Counts(repeats=True), NodeCounts(), Noise(missing=0.1, false=0.0)]
    """

    def __init__(
        self,
        observations: Iterable[Observation] = (),
        weights: str | None = None,
        node_counts: bool = False,
        noisy: bool = False,
        projection: str | None = None,
    ) -> None:
        given = list(observations)
        check_projection(projection)
        spelled: list[Observation] = [*[NodeCounts()] * bool(node_counts), *[Noise()] * bool(noisy)]
        spelled += [RULES[projection]()] if projection in RULES else []
        given += [each for each in spelled if not any(isinstance(g, type(each)) for g in given)]
        given += [_WEIGHTS[weights]] if weights and _WEIGHTS[weights] not in given else []
        rules = [each for each in given if isinstance(each, ProjectionRule) and each != Cliques()]
        only_one(rules, "a graph is one kind of projection")
        others = [each for each in given if not isinstance(each, ProjectionRule)]
        if any(isinstance(each, Periods) for each in others):
            others = [SummedNodeCounts() if each == NodeCounts() else each for each in others]
        super().__init__(rules[0] if rules else Cliques(), others)

    def __iter__(self) -> Iterator[Observation]:
        """Iterate over the observations. ``Cliques`` is left out beside weights, which imply it."""
        return (each for each in self.all if not (self.kind and each == Cliques()))


@dataclass
class CandidateSettings(Settings):
    """How graphs become candidates, in training and in prediction alike.

    Attributes:
        observations: what the graphs are like; see :mod:`shyre.observations`.
        weights, multiplicity, repeats, node_counts, noisy, projection: other spellings of
            observations.
        views: the most projections to train on. The first is of the whole hypergraph, and each of
            the others of a random 60 to 95% of it.
        enough: no further view is made once there are this many candidates.
        rewiring: in a further view, overlapping hyperedges trade members up to this many times for
            each hyperedge. Views of noisy or measured graphs, or of many domains, do without.
        overlays: every fourth view gets up to this many altered copies of its hyperedges on top,
            with the same exceptions.
        clique_limit: past it, maximal cliques are sampled.
        all_cliques: stop instead.
    """

    multiplicity: bool = False
    repeats: bool = False
    views: int = 24
    enough: int = AutoInt(600_000)
    overlays: int = AutoInt(2)
    clique_limit: int = AutoInt(CLIQUE_LIMIT)
    all_cliques: bool = False
    noisy: bool = False
    rewiring: float = AutoFloat(1.5)
    weights: str | None = None
    node_counts: bool = False
    observations: list[Observation] = field(default_factory=list, kw_only=True, metadata=LATER)
    projection: str | None = field(default=None, kw_only=True, metadata=LATER)

    def __post_init__(self) -> None:
        self.read_auto()
        kind = kind_of(self.weights, self.multiplicity, self.repeats)
        self.multiplicity, self.repeats = kind in COUNTS, kind == REPEATS
        listed = isinstance(self.observations, list | tuple)
        holds = listed and all(isinstance(each, Observation) for each in self.observations)
        self.require(holds, "observations", "a list of observations")
        for each in self.observed.all:
            each.check(self.observed)
        self.require_whole(1, "views", "enough")
        self.require_whole(0, "overlays", "clique_limit")
        self.require_number(0, 100, "rewiring")

    @property
    def observed(self) -> Observations:
        """The observations, however they were spelled."""
        kind = kind_of(self.weights, self.multiplicity, self.repeats)
        return Observations(self.observations, kind, self.node_counts, self.noisy, self.projection)
