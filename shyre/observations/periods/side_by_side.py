"""The periods of a graph or hypergraph as separate parts of one, and the way back.

Side by side, each node has a copy in every period in which it appears. So the size is that of the
rows, and every sampler, feature set and decoder works on it as on any graph. Its ``node_data`` say
which node and which period each copy stands for.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.hypergraph import Hypergraph
from shyre.hypergraphs.labels import LazyLabels, neutral_order, text_of
from shyre.hypergraphs.sets import Sets
from shyre.hypergraphs.timeline import Timeline
from shyre.hypergraphs.times import in_order, least_gap
from shyre.weights import NODES

NODE, PERIOD, LENGTH, TOTAL = "node", "period", "length", "total"
Nodes = TypeVar("Nodes", Graph, Hypergraph)


class Copy(NamedTuple):
    """The label of a node in one period."""

    node: Hashable
    time: Any

    def __str__(self) -> str:
        return f"{text_of(self.node)}@{self.time}"


@dataclass(frozen=True, eq=False)
class Copies(LazyLabels):
    """The :class:`Copy` of ``labels[nodes[i]]`` at ``times[periods[i]]``, for each ``i``."""

    labels: Sequence[Hashable]
    times: np.ndarray
    nodes: np.ndarray
    periods: np.ndarray

    def __len__(self) -> int:
        return len(self.nodes)

    def __getitem__(self, copy: Any) -> Any:
        return Copy(self.labels[self.nodes[copy]], self.times[self.periods[copy]])

    def take(self, positions: np.ndarray) -> Copies:
        return replace(self, nodes=self.nodes[positions], periods=self.periods[positions])

    def sorted_positions(self) -> np.ndarray:
        return np.lexsort((self.node_data()[NODE], self.node_data()[PERIOD]))

    def originals(self) -> tuple[Sequence[Hashable], np.ndarray]:
        return self.labels, self.nodes

    def node_data(self) -> dict[str, np.ndarray]:
        """Return each copy's node id, its period number, and the length of a period, by name.

        The ids and numbers do not depend on the order of the input's rows.
        """
        if "_numbers" not in vars(self):
            periods = np.argsort(np.argsort(self.times)).astype(np.int32)[self.periods]
            nodes = neutral_order(self.labels)[0][self.nodes]
            length = np.full(len(nodes), least_gap(self.times), np.float32)
            vars(self)["_numbers"] = {NODE: nodes, PERIOD: periods, LENGTH: length}
        return vars(self)["_numbers"]


def is_side_by_side(nodes: Graph | Hypergraph) -> bool:
    """Return whether a graph or hypergraph has a copy of each node for each of its periods."""
    return PERIOD in nodes.node_data


def graph_side_by_side(graph: Graph) -> Graph:
    """Return the disjoint union of the periods of a graph that has a ``timeline``.

    It has weights if the graph and its timeline do.
    """
    rows = graph.timeline
    assert rows is not None
    if NODES in graph.totals:  # it is the sum over a node's copies, and each of them is told it
        graph = replace(graph, node_data=graph.node_data | {TOTAL: graph.totals[NODES]})
    ends, fields = _copies(graph, rows.times, rows.pairs, rows.periods[:, None])
    weights = None if graph.weights is None else rows.weights
    return replace(Graph.from_pairs(ends, (), weights, graph.kind), **fields)


def hypergraph_side_by_side(events: Hypergraph) -> Hypergraph:
    """Return the disjoint union of the periods of a hypergraph that has ``times``.

    The hyperedges keep their order and their counts.
    """
    assert events.times is not None
    sets, (times, periods) = events.hyperedges, in_order(events.times)
    members, fields = _copies(events, times, sets.members, periods[sets.owners])
    return replace(events, hyperedges=Sets(members, sets.offsets), times=None, **fields)


def by_labels(nodes: Nodes) -> Nodes:
    """Return a graph or hypergraph with the ``node_data`` that its :class:`Copy` labels imply."""
    labels, times = zip(*nodes.labels, strict=True)  # type: ignore[arg-type]
    ids = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    distinct, periods = in_order(np.array(times, object if isinstance(times[0], str) else None))
    copies = Copies(list(ids), distinct, np.array([ids[label] for label in labels]), periods)
    return replace(nodes, node_data=nodes.node_data | copies.node_data())


def graph_with_times(parts: Graph) -> Graph:
    """Undo :func:`graph_side_by_side`: return the graph of all periods, with a ``timeline``."""
    copies = parts.labels
    assert isinstance(copies, Copies)
    alone = np.flatnonzero(np.bincount(parts.edges.ravel(), minlength=parts.n_nodes) == 0)
    ends = np.vstack([parts.edges, np.column_stack([alone, alone])])
    weights = None if parts.weights is None else np.pad(parts.weights, (0, len(alone)))
    pairs, times = copies.nodes[ends], copies.times[copies.periods[ends[:, 0]]]
    summed = Graph.from_pairs(pairs, copies.labels, weights, parts.kind)
    if TOTAL in parts.node_data:
        totals = np.zeros(summed.n_nodes, np.int64)
        totals[copies.nodes] = parts.node_data[TOTAL]
        summed = replace(summed, node_counts=totals)
    return replace(summed, timeline=Timeline.of(pairs, times, weights))


def as_events(parts: Hypergraph) -> Hypergraph:
    """Undo :func:`hypergraph_side_by_side`: return the hyperedges with times, earliest first."""
    copies, sets = parts.labels, parts.hyperedges
    assert isinstance(copies, Copies)
    periods = copies.periods[sets.members[sets.offsets[:-1]]]
    fields: dict[str, Any] = {"labels": copies.labels, "times": copies.times[periods]}
    events = replace(parts, hyperedges=sets.relabel(copies.nodes), node_data={}, **fields)
    return events.take(np.argsort(periods, kind="stable"))


def _copies(
    whole: Graph | Hypergraph, times: np.ndarray, nodes: np.ndarray, periods: np.ndarray
) -> tuple[np.ndarray, dict[str, Any]]:
    """Make a copy of each of ``nodes`` in its period.

    Return the copies' ids in the shape of ``nodes``, and a dict of their labels and node data.
    """
    keys, ids = np.unique(periods.astype(np.int64) << 32 | nodes, return_inverse=True)
    copies = Copies(whole.labels, times, keys.astype(np.int32), (keys >> 32).astype(np.int32))
    data = {name: rows[copies.nodes] for name, rows in whole.node_data.items()}
    return ids.reshape(nodes.shape), {"labels": copies, "node_data": data | copies.node_data()}
