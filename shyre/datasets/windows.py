"""Windows of consecutive events from a log, in which groups recur as often as they really did."""

from dataclasses import dataclass

import numpy as np

from shyre.datasets.sources import Download
from shyre.hypergraphs import Hypergraph
from shyre.observations.history.past import by_time

GROUPS, _MOST_MEMBERS, _MOST_EVENTS = 2000, 15, 100_000


def events_of(log: Hypergraph) -> Hypergraph:
    """Return the log's hyperedges of 2 to 15 nodes, sorted by time if it has times."""
    sizes = log.hyperedges.sizes
    events = log.take((sizes >= 2) & (sizes <= _MOST_MEMBERS))
    return by_time(events)


def window(events: Hypergraph, start: int, groups: int = GROUPS) -> Hypergraph:
    """Return the events from ``start`` on, with repeats, until ``groups`` distinct ones are seen.

    It has at most 100,000 events.

    >>> window(Hypergraph.of(["ab", "bc", "bc", "cd", "de"]), 1, groups=2).groups()
    [('b', 'c'), ('b', 'c'), ('c', 'd')]
    """
    ahead = events.hyperedges.take(np.arange(start, min(start + _MOST_EVENTS, len(events))))
    firsts = np.sort(np.unique(ahead.hashes(), return_index=True)[1])
    return events.take(start + np.arange(firsts[:groups].max(initial=-1) + 1)).compact()


def circle(events: Hypergraph, size: int, centre: int | None = None) -> Hypergraph:
    """Return the events among the ``size`` nodes that share most events with one central node.

    The central node counts as one of them.

    Args:
        centre: that node's id. By default it is the one with most neighbours.

    >>> circle(Hypergraph.of(["ab", "ab", "ac", "ac", "ad", "bc", "bcd"]), 3).groups()
    [('a', 'b'), ('a', 'b'), ('a', 'c'), ('a', 'c'), ('b', 'c')]
    """
    sets = events.hyperedges
    centre = int(events.project().degrees.argmax()) if centre is None else centre
    shared = sets.take(sets.owners[sets.members == centre]).degrees(events.n_nodes)
    inside = np.isin(sets.members, np.argsort(-shared, kind="stable")[:size])
    return events.take(sets.keep_members(~inside).sizes == 0).compact()


@dataclass
class Windows(Download):
    """A data set whose training hypergraph and query are two windows of one log.

    The training window begins at the log's first event, or right after the query if ``start`` is 0.
    The two share no event; see :func:`window`.

    Attributes:
        start: where the query begins, as a share of the log's ``first`` events.
    """

    start: float = 0.0
    first: int = 60_000

    def halves(self) -> tuple[Hypergraph, Hypergraph]:
        events = events_of(self.whole())
        start = int(self.start * min(len(events), self.first))
        query = window(events, start)
        rest = np.arange(start) if start else np.arange(len(query), len(events))
        return window(events.take(rest), 0), query
