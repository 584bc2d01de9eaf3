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
    """A history of earlier groups, in the form in which ``node_data`` holds it.

    ``past[nodes]`` selects nodes as it would in an array, so the history follows any renumbering.

    Attributes:
        groups: the distinct earlier groups, over the history's own node ids.
        counts: how often each group was seen.
        ages: how long ago each group was last seen, as a share of the history's events.
        nodes: for each node of the graph, its id in ``groups``.
        known: the number of the history's nodes. An id from there up is in no earlier group.
    """

    groups: Sets
    counts: np.ndarray
    ages: np.ndarray
    nodes: np.ndarray
    known: int

    @classmethod
    def of(cls, history: Hypergraph, labels: Sequence[Hashable]) -> Past:
        """Index a history for a graph with these node labels.

        If the history has no times, its groups are taken to be listed from early to late.
        """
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
    """Return the history sorted from early to late, or unchanged if it has no times."""
    if history.times is None:
        return history
    return history.take(np.argsort(in_order(history.times)[1], kind="stable"))


def cut_at(history: Hypergraph, share: float) -> tuple[Hypergraph, Hypergraph]:
    """Split a history into about this ``share`` of its events, the earliest, and the rest.

    If it has several distinct times, the cut falls between two of them.
    """
    history, cut = by_time(history), round(share * len(history))
    if (
        history.times is not None
        and (starts := np.flatnonzero(np.diff(in_order(history.times)[1]))).size
    ):
        cut = starts[np.abs(starts + 1 - cut).argmin()] + 1
    earlier = np.arange(len(history)) < cut
    return history.take(earlier), history.take(~earlier)


def past_of(projection: Projection) -> Past:
    """Return the history of the graph's nodes. Raise a ``ShyreError`` if it has none."""
    if HISTORY not in projection.graph.node_data:
        raise ShyreError(
            "this sampler or feature set is for a model that is trained with a history"
        )
    return projection.graph.node_data[HISTORY]


def past_cliques(projection: Projection) -> Sets:
    """Return the earlier groups that are cliques of the graph, as sets of its node ids.

    In a graph with periods, a group is listed once for each period in which it is a clique.
    """
    graph, past = projection.graph, past_of(projection)
    periods = graph.node_data.get(PERIOD, np.zeros(graph.n_nodes, np.int32))
    index = Appearances(graph, past.nodes, periods)
    return index.cliques(past.groups, index.periods_of(past.groups))


@dataclass
class HistorySampler(WideningSampler):
    """Proposes each earlier group wherever it is a clique."""

    def further(self, projection: Projection) -> Sets:
        return projection.table(past_cliques)
