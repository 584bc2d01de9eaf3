"""Earlier groups among a graph's nodes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.hypergraph import Hypergraph
from shyre.hypergraphs.labels import neutral_order, positions
from shyre.hypergraphs.projection import Projection
from shyre.hypergraphs.sets import Sets
from shyre.hypergraphs.times import in_order
from shyre.observations.periods.appearances import Appearances
from shyre.observations.periods.side_by_side import PERIOD
from shyre.sampling.widening import WideningSampler

HISTORY = "history"


@dataclass(frozen=True, eq=False)
class Past:
    """A history, kept in ``node_data``. Indexed by nodes, it follows them as an array does.

    Attributes:
        groups: its distinct groups, over numbers of its own.
        counts: how often each was seen.
        ages: how long ago each was last seen, as a share of the history's events.
        nodes: each node's number in ``groups``. Those from ``known`` up are in no earlier group.
    """

    groups: Sets
    counts: np.ndarray
    ages: np.ndarray
    nodes: np.ndarray
    known: int

    @classmethod
    def of(cls, history: Hypergraph, labels: Sequence[Hashable]) -> Past:
        """For the nodes with these labels. Without times, the groups are in the order given."""
        history = by_time(history).compact()
        new_ids, own = neutral_order(history.labels)
        groups, which = history.hyperedges.relabel(new_ids).unique()
        moments = np.arange(len(which)) if history.times is None else in_order(history.times)[1]
        ages, later = np.ones(len(groups)), len(which) - np.searchsorted(moments, moments, "right")
        np.minimum.at(ages, which, later / max(len(which), 1))
        counts = np.bincount(which, history.occurrences, len(groups))
        order = np.argsort(groups.hashes(), kind="stable")
        nodes = positions(labels, own)[0]
        return cls(groups.take(order), counts[order], ages[order], nodes, len(own))

    def __getitem__(self, nodes: np.ndarray) -> Past:
        return replace(self, nodes=self.nodes[nodes])


def by_time(history: Hypergraph) -> Hypergraph:
    """Its groups from early to late, or as they are if it has no times."""
    if history.times is None:
        return history
    return history.take(np.argsort(in_order(history.times)[1], kind="stable"))


def cut_at(history: Hypergraph, share: float) -> tuple[Hypergraph, Hypergraph]:
    """About this share of its events, which are the earliest, and the rest. No time is in both."""
    history, cut = by_time(history), round(share * len(history))
    if (
        history.times is not None
        and (starts := np.flatnonzero(np.diff(in_order(history.times)[1]))).size
    ):
        cut = starts[np.abs(starts + 1 - cut).argmin()] + 1
    earlier = np.arange(len(history)) < cut
    return history.take(earlier), history.take(~earlier)


def past_of(projection: Projection) -> Past:
    """The history of the graph's nodes."""
    if HISTORY not in projection.graph.node_data:
        raise ShyreError(
            "this sampler or feature set is for a model that is trained with a history"
        )
    return projection.graph.node_data[HISTORY]


def past_cliques(projection: Projection) -> Sets:
    """The earlier groups that are cliques of the graph, or of each period, over its nodes."""
    graph, past = projection.graph, past_of(projection)
    periods = graph.node_data.get(PERIOD, np.zeros(graph.n_nodes, np.int32))
    index = Appearances(graph, past.nodes, periods)
    return index.cliques(past.groups, index.periods_of(past.groups))


@dataclass
class HistorySampler(WideningSampler):
    """Proposes each earlier group wherever it is a clique."""

    def further(self, projection: Projection) -> Sets:
        return projection.table(past_cliques)
