"""Nodes whose earlier groups are known."""

from dataclasses import dataclass, replace
from os import PathLike
from typing import Any, ClassVar

import numpy as np

from shyre.contracts import Evidence
from shyre.contracts.observation import Nodes
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.files import read_hypergraph
from shyre.hypergraphs import Graph, Hypergraph
from shyre.interop import as_hypergraph
from shyre.observations.history.features import HistoryFeatures
from shyre.observations.history.past import HISTORY, HistorySampler, Past, cut_at
from shyre.sampling import Sampler


class HistoryError(ShyreError):
    """A history cannot serve for the graph."""


@dataclass
class History(Evidence):
    """Earlier groups are candidates wherever they are cliques, and the head learns which recur.

    They come with each graph, so a model file holds none of them. If ``fit`` is given no history,
    the first half of the training hypergraph is the history of the second.
    """

    OF_CLIQUES = True

    KEYWORD: ClassVar[str] = HISTORY
    REWIRABLE: ClassVar[bool] = False  # trading members would keep groups from recurring
    BUNDLED: ClassVar[bool] = False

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
        if HISTORY not in node_data:
            raise ShyreError("the training graph has no history; give one with history=")
        return [HistoryFeatures()]


def history_of(given: Any, nodes: Graph | Hypergraph) -> Hypergraph:
    """Return the history ``given`` as a hypergraph. It must share a node with ``nodes``.

    Args:
        given: the path of a file, or anything that ``fit`` takes.
    """
    is_file = isinstance(given, str | PathLike)
    history = read_hypergraph(given, time="auto") if is_file else as_hypergraph(given)
    if set(history.compact().labels).isdisjoint(nodes.labels):
        shown = (repr(each.labels[0])[:60] if each.labels else "none" for each in (history, nodes))
        raise HistoryError(
            "the history shares no node with the graph: its labels are like {}, and the graph's "
            "like {}; for groups among other nodes, train a model with `shyre fit`".format(*shown)
        )
    return history
