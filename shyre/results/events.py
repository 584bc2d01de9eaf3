"""Between the user's groups, and their appearances in periods that lie side by side."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from shyre.errors import KnownGroupError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.appearances import Appearances
from shyre.hypergraphs.side_by_side import Copies, as_events
from shyre.hypergraphs.times import FIRST, LAST, alike

if TYPE_CHECKING:
    from shyre.results.reconstruction import Reconstruction


def with_events(found: Reconstruction) -> Reconstruction:
    """A result over periods side by side, as its distinct groups and their ``events``."""
    events = as_events(found.hypergraph)
    return replace(found, hypergraph=distinct_groups(events), events=events)


def distinct_groups(events: Hypergraph) -> Hypergraph:
    """Each group of events that are in the order of time, with its count and first and last time.

    Its probability is that of its surest appearance. The surest come first, then the largest, and
    then those that were seen most.
    """
    assert events.times is not None
    sets, which = events.hyperedges.unique()

    def highest(values: np.ndarray) -> np.ndarray:
        result = np.full(len(sets), values.min(initial=0), values.dtype)
        np.maximum.at(result, which, values)
        return result

    rows, counts = np.arange(len(events)), np.bincount(which, events.occurrences).astype(np.int64)
    p, known = (c if c is None else highest(c) for c in (events.probabilities, events.known))
    span = {FIRST: events.times[-highest(-rows)], LAST: events.times[highest(rows)]}
    groups = Hypergraph(sets, events.labels, counts, None, p, known=known, edge_data=span)
    return groups.take(np.lexsort((-counts, -sets.sizes, *([] if p is None else [-p]))))


def known_in_periods(known: Hypergraph, graph: Graph) -> Hypergraph:
    """Known groups over the nodes of a graph of periods side by side.

    A group with a time lies in the last period that begins by then. One without is put in the
    period where its members have the fewest other neighbours.
    """
    copies = graph.labels
    if not isinstance(copies, Copies):  # the groups are side by side too
        return known.over(copies)
    known = known.over(copies.labels)
    sets = known.hyperedges

    def refuse(wrong: np.ndarray, cause: str) -> None:
        if wrong.any():
            raise KnownGroupError(f"known group {int(wrong.argmax()) + 1} {cause}")

    if (strange := sets.members >= len(copies.labels)).any():
        label = known.labels[sets.members[strange.argmax()]]
        refuse(
            sets.keep_members(strange).sizes > 0, f"names {label!r}, which is no node of the graph"
        )
    index = Appearances(graph, copies.nodes, copies.periods)
    periods = index.periods_of(sets)
    if known.times is not None:
        periods = periods.intersect(_periods_at(known.times, copies.times))
    where = "any one period" if known.times is None else "the period of its time"
    refuse(periods.sizes == 0, f"is no clique in {where}; check it, or give a longer --period")
    cliques = index.cliques(sets, periods)
    return Hypergraph(cliques.take(periods.ranks(-cliques.sum(graph.degrees)) == 0), copies)


def _periods_at(times: np.ndarray, starts: np.ndarray) -> Sets:
    """For each time, a set of its one period, or of -1."""
    times, starts = alike(times, starts)
    if starts.dtype != object:
        return Sets.from_rows(np.searchsorted(starts, times, "right")[:, None] - 1)
    positions = {label: position for position, label in enumerate(starts)}
    return Sets.of([positions.get(label, -1)] for label in times)
