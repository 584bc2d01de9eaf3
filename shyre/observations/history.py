"""Nodes whose earlier groups are known."""

from __future__ import annotations

from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from shyre.errors import HistoryError, ShyreError
from shyre.features import Features, HistoryFeatures
from shyre.files import read_hypergraph
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.past import HISTORY, Past, cut_at
from shyre.interop import as_hypergraph
from shyre.observations.base import Nodes, Observation
from shyre.sampling import HistorySampler, Sampler

if TYPE_CHECKING:
    from shyre.observations.composed import Observations


@dataclass
class History(Observation):
    """Earlier groups are candidates wherever they are cliques, and the head learns which recur.

    They come with each graph, so a model file holds none of them. If ``fit`` is given no history,
    the first half of the training hypergraph is the history of the second.
    """

    KEYWORD: ClassVar[str] = HISTORY
    REWIRABLE: ClassVar[bool] = False  # trading members would keep groups from recurring
    BUNDLED: ClassVar[bool] = False

    def check(self, together: Observations) -> None:
        if not together.lead.EXACT:
            raise ShyreError("a history cannot combine with noise or confidences: choose one")

    def attached(self, nodes: Nodes, given: Any, source: Any) -> Nodes:
        if given is None and (isinstance(nodes, Graph) or HISTORY in nodes.node_data):
            return nodes
        if given is None:
            assert isinstance(nodes, Hypergraph)
            history, nodes = cut_at(nodes, 0.5)
        else:
            history = history_of(given, nodes)
        past = Past.of(history, nodes.labels)
        return replace(nodes, node_data=nodes.node_data | {HISTORY: past})

    def checked(self, graph: Graph) -> Graph:
        if HISTORY not in graph.node_data:
            advice = "give the earlier groups with --history, or history= in Python"
            raise ShyreError(f"this model was trained with a history; {advice}")
        return graph

    def sampler(self, sampler: Sampler) -> Sampler:
        return HistorySampler.around(sampler)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [HistoryFeatures()]


def history_of(given: Any, nodes: Graph | Hypergraph) -> Hypergraph:
    """From a file, or from anything that ``fit`` takes. It must share a node with ``nodes``."""
    is_file = isinstance(given, str | PathLike)
    history = read_hypergraph(given, time="auto") if is_file else as_hypergraph(given)
    if set(history.compact().labels).isdisjoint(nodes.labels):
        shown = (repr(each.labels[0])[:60] if each.labels else "none" for each in (history, nodes))
        raise HistoryError(
            "the history shares no node with the graph: its labels are like {}, and the graph's "
            "like {}; for groups among other nodes, train a model with `shyre fit`".format(*shown)
        )
    return history
