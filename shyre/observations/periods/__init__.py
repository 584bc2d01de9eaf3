"""Edges that say when they were seen."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from shyre.contracts import Rewrite
from shyre.contracts.observation import Nodes
from shyre.contracts.together import Together
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.hypergraphs import Domains, Graph, Hypergraph, Sets
from shyre.hypergraphs.projection import Linker
from shyre.hypergraphs.times import EXACT, Period, coarsened, is_off
from shyre.interop.times import with_times
from shyre.observations.periods.features import PeriodFeatures
from shyre.observations.periods.known import known_in_periods
from shyre.observations.periods.recurrence import RecurringSampler
from shyre.observations.periods.side_by_side import (
    NODE,
    PERIOD,
    Copies,
    as_events,
    graph_side_by_side,
    graph_with_times,
    hypergraph_side_by_side,
    is_side_by_side,
)
from shyre.progress import log
from shyre.results.events import distinct_groups
from shyre.results.reconstruction import Reconstruction
from shyre.sampling import Sampler

_ADVICE = "name their column with --time, or time= in Python"


@dataclass
class Periods(Rewrite):
    """Each period has a graph of its own, and the result says which groups met in which.

    The pipeline runs on the periods side by side, as separate parts of one graph. Any weights are
    counted within each period.

    Attributes:
        period: a length such as ``"7d"``. With None, each distinct time is a period.
        across: whether the periods inform each other, by candidates, features and messages.
    """

    KEYWORD: ClassVar[str] = "time"
    OPTIONS: ClassVar[tuple[str, ...]] = ("period",)
    REWIRABLE: ClassVar[bool] = False  # trading members would keep groups from recurring
    KEEPS_NODES: ClassVar[bool] = False

    period: Any = None
    across: bool = True

    def __post_init__(self) -> None:
        exact = self.period in (None, EXACT) or is_off(self.period)
        self.period = None if exact else Period.parse(self.period).text
        self.require(isinstance(self.across, bool), "across", "true or false")

    @property
    def tag(self) -> str:
        return "periods" if self.across else "periods-apart"

    def check(self, together: Together) -> None:
        if not together.projection.EXACT:
            raise ShyreError(
                "times and confidences cannot combine, as the groups of a measured graph have no "
                "times to learn from: choose one of them"
            )

    @classmethod
    def noticed_in(cls, source: Any) -> Self | None:
        nodes = source.parts[0] if isinstance(source, Domains) else source
        timed = isinstance(nodes, Graph) and nodes.timeline is not None
        parts = isinstance(nodes, Graph | Hypergraph) and is_side_by_side(nodes)
        return cls() if timed or parts else None

    def attached(self, nodes: Nodes, given: Any, source: Any, period: Any = None) -> Nodes:
        if is_side_by_side(nodes):
            return nodes
        nodes = with_times(nodes, given, source)
        if isinstance(nodes, Hypergraph):
            return _in_periods(nodes, self.period if period is None else period)
        if (rows := nodes.timeline) is not None and period is not None:
            return replace(nodes, timeline=rows.coarsened(period))
        with suppress(ShyreError):  # the query's times may be of another kind than in training
            if rows and len((coarser := rows.coarsened(self.period)).times) < len(rows.times):
                log.info(f"as in training, a period is {self.period}; --period changes that")
                return replace(nodes, timeline=coarser)
        return nodes

    def arranged(self, hypergraph: Hypergraph) -> Hypergraph:
        return hypergraph if is_side_by_side(hypergraph) else hypergraph_side_by_side(hypergraph)

    def graph_of(self, hypergraph: Hypergraph, project: Callable[[Hypergraph], Graph]) -> Graph:
        if is_side_by_side(hypergraph):
            return project(hypergraph)
        return graph_with_times(project(self.arranged(_in_periods(hypergraph, self.period))))

    def checked(self, graph: Graph) -> Graph:
        if is_side_by_side(graph):
            return graph
        if graph.timeline is None:
            raise ShyreError(
                f"this model was trained with times, but the graph has none; {_ADVICE}"
            )
        return graph_side_by_side(graph)

    def sampler(self, sampler: Sampler) -> Sampler:
        return RecurringSampler.around(sampler) if self.across and sampler.OF_CLIQUES else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [PeriodFeatures()] if self.across else []

    def links(self) -> dict[str, Linker]:
        return {"groups": same_group} if self.across else {}

    def copies(self, graph: Graph) -> Sequence[np.ndarray]:
        return graph.node_data[NODE], graph.node_data[PERIOD]

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        return known_in_periods(known, graph)

    def adapts_to(self, known: Hypergraph, graph: Graph) -> bool:
        """Return False for known groups without times, which cannot correct the model.

        Each is put in the period where it stands out most, so they are no random sample.
        """
        return known.times is not None or not isinstance(graph.labels, Copies)

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        if is_side_by_side(graph):
            return found
        events = as_events(found.hypergraph)
        return replace(found, hypergraph=distinct_groups(events), events=events)


def same_group(graph: Graph, sets: Sets) -> Sets:
    """Link each set to the group that it is an appearance of, whatever its period."""
    return Sets.from_rows(sets.relabel(graph.node_data[NODE]).unique()[1][:, None])


def _in_periods(events: Hypergraph, period: Any) -> Hypergraph:
    if events.times is None:
        raise ShyreError(f"the hypergraph has no times; {_ADVICE}")
    return replace(events, times=coarsened(events.times, period))
