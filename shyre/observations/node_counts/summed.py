"""Node counts beside periods. A node has one count, which is the sum over all its periods."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.errors import ShyreError
from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.plausible import least_node_counts
from shyre.hypergraphs.projection import Linker
from shyre.observations.node_counts import NodeCounts
from shyre.observations.periods.side_by_side import NODE, TOTAL
from shyre.sampling import Candidates

_LINK = "node"


@dataclass
class SummedNodeCounts(NodeCounts):
    """The form that ``NodeCounts`` takes in a model that also has ``Periods``.

    A node has a copy in each period. The groups of all its copies must add up to its one count,
    which each copy has in its ``node_data``.
    """

    def recorded(self, graph: Graph, groups: Hypergraph, kind: str | None) -> Graph:
        nodes = graph.node_data[NODE]
        totals = np.bincount(nodes, groups.memberships(kind)).astype(np.int64)
        return replace(graph, node_data=graph.node_data | {TOTAL: totals[nodes]})

    def checked(self, graph: Graph) -> Graph:
        return graph if TOTAL in graph.node_data else super().checked(graph)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [SummedCountFeatures()]

    def links(self) -> dict[str, Linker]:
        return {_LINK: _originals}

    def totals(self, graph: Graph) -> dict[str, np.ndarray]:
        _, first = np.unique(graph.node_data[NODE], return_index=True)
        return {_LINK: graph.node_data[TOTAL][first]}


@dataclass
class SummedCountFeatures(Features):
    """Features from node counts that are summed over the periods.

    Over a candidate's nodes, they summarise the count; how far it exceeds the least that the
    weights of all periods need, in all and per period; and its ratio to the sum of those weights.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        return flat(summarise(candidates.projection.table(_table), candidates.sets))


def _originals(graph: Graph, sets: Sets) -> Sets:
    return sets.relabel(np.unique(graph.node_data[NODE], return_inverse=True)[1])


def _table(projection: Projection) -> np.ndarray:
    graph = projection.graph
    if TOTAL not in graph.node_data or graph.weights is None:
        raise ShyreError("SummedCountFeatures are for a model with node counts and times")
    nodes, counts = graph.node_data[NODE], graph.node_data[TOTAL]
    summands = (least_node_counts(graph), graph.incident.sum(graph.weights), None)
    least, weight, periods = (np.bincount(nodes, each)[nodes] for each in summands)
    spare = (counts - least).clip(min=0)
    ratios = (spare / periods, counts / (1 + weight))
    return columns(np.log1p(counts), np.log1p(spare), spare == 0, *ratios)
