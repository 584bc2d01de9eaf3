"""Edges that say when they were seen."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from shyre.errors import ShyreError
from shyre.features import Features, PeriodFeatures
from shyre.fitted.bundled import name_for
from shyre.hypergraphs import Domains, Graph, Hypergraph
from shyre.hypergraphs.side_by_side import (
    Copies,
    graph_side_by_side,
    graph_with_times,
    hypergraph_side_by_side,
    is_side_by_side,
)
from shyre.hypergraphs.times import EXACT, Period, coarsened, is_off
from shyre.interop.times import with_times
from shyre.observations.base import Nodes
from shyre.observations.node_counts import NodeCounts
from shyre.observations.plain import Plain
from shyre.planning import rules
from shyre.planning.auto import can_be_auto, chosen
from shyre.progress import log
from shyre.results.events import known_in_periods, with_events
from shyre.sampling import RecurringSampler, Sampler
from shyre.weights import COUNTS

if TYPE_CHECKING:
    from shyre.datamodules.training_set import TrainingSet
    from shyre.models.head import Head
    from shyre.observations.composed import Observations
    from shyre.results.reconstruction import Reconstruction

_ADVICE = "name their column with --time, or time= in Python"


@dataclass
class Periods(Plain):
    """Each period has a graph of its own, and the result says which groups met in which.

    The pipeline runs on the periods :mod:`side by side <shyre.hypergraphs.side_by_side>`. Any
    weights are counted within each period.

    Attributes:
        period: a length such as ``"7d"``. With None, each distinct time is a period.
        across: whether the periods inform each other, by candidates, features and messages.
    """

    KEYWORD: ClassVar[str] = "time"
    OPTIONS: ClassVar[tuple[str, ...]] = ("period",)
    REWIRABLE: ClassVar[bool] = False  # trading members would keep groups from recurring
    WRAPS: ClassVar[bool] = True
    TIMED: ClassVar[bool] = True

    period: Any = None
    across: bool = True

    def __post_init__(self) -> None:
        exact = self.period in (None, EXACT) or is_off(self.period)
        self.period = None if exact else Period.parse(self.period).text
        self.require(isinstance(self.across, bool), "across", "true or false")

    def check(self, together: Observations) -> None:
        if together.has(NodeCounts) or not together.edges.EXACT:
            other = "node counts" if together.edges.EXACT else "confidences"
            raise ShyreError(f"times and {other} cannot combine: choose one of them")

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
        if graph.node_counts is not None:
            raise ShyreError("times and node counts cannot combine: choose one of them")
        return graph_side_by_side(graph)

    def sampler(self, sampler: Sampler) -> Sampler:
        return RecurringSampler.around(sampler) if self.across else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [PeriodFeatures()] if self.across else []

    def start(self, data: TrainingSet) -> str | None:
        kind = data.preparation.kind
        bundled = self.across and kind in (None, *COUNTS) and super().start(data)
        return name_for(kind, timed=True) if bundled else None

    def head(self, head: Head) -> Head:
        if not can_be_auto(head, "through_periods"):
            return head
        passes = chosen(vars(head)["through_periods"], self.across)
        return rules.for_periods(replace(head, through_periods=passes))  # type: ignore[call-arg]

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        return known_in_periods(known, graph)

    def adapts_to(self, known: Hypergraph, graph: Graph) -> bool:
        """Groups without times are put where they are plainest, which is no random sample."""
        return known.times is not None or not isinstance(graph.labels, Copies)

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        return super().result(found, graph) if is_side_by_side(graph) else with_events(found)


def _in_periods(events: Hypergraph, period: Any) -> Hypergraph:
    if events.times is None:
        raise ShyreError(f"the hypergraph has no times; {_ADVICE}")
    return replace(events, times=coarsened(events.times, period))
