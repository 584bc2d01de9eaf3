"""The baseline for directed groups."""

from dataclasses import dataclass

from shyre.baselines.base import Baseline, Task
from shyre.errors import ShyreError
from shyre.hypergraphs import Sets
from shyre.hypergraphs.ends import PROJECTIONS
from shyre.observations import Directed, Observations


@dataclass
class GreedySplit(Baseline):
    """One greedy split of the arrows and their counts into groups.

    For stars, a sender's recipients with at least some count are a group. Bicliques grow from the
    arrows between nodes of low degree, and lines are random walks.
    """

    name = "greedy-split"
    uses_any_weights = takes_arrows = True

    projection: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require(self.projection in (None, *PROJECTIONS), "projection", "a projection's name")

    def hyperedges(self, task: Task) -> Sets:
        rule = Observations(projection=self.projection).projection
        if not isinstance(rule, Directed):
            raise ShyreError(f"{self.name} is for directed groups: give --projection")
        return rule.split(rule.checked(task.graph), task.rng)
