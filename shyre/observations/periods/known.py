"""Known groups, placed in the periods of a graph."""

import numpy as np

from shyre.errors import KnownGroupError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.times import alike
from shyre.observations.periods.appearances import Appearances
from shyre.observations.periods.side_by_side import Copies


def known_in_periods(known: Hypergraph, graph: Graph) -> Hypergraph:
    """Return the known groups, each placed in one period, over the graph's node copies.

    A group with a time lies in the last period that begins by then, unless that is over. One
    without is put in the period where its members have the fewest other neighbours.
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
        label = str(label) if graph.ends else label
        refuse(
            sets.keep_members(strange).sizes > 0, f"names {label!r}, which is no node of the graph"
        )
    index = Appearances(graph, copies.nodes, copies.periods)
    if known.times is None:
        periods, where = index.periods_of(sets), "any one period"
    else:  # its edges are checked later, since a noisy graph may miss some
        periods, where = periods_at(known.times, copies.times), "the period of its time"
        refuse(periods.members < 0, "has a time that is in none of the graph's periods")
        periods = periods.keep_members(index.has_members(sets, periods))
    what = "lacks an arrow" if graph.ends else "is no clique"
    refuse(periods.sizes == 0, f"{what} in {where}; check it, or give a longer --period")
    cliques = index.cliques(sets, periods)
    return Hypergraph(cliques.take(periods.ranks(-cliques.sum(graph.degrees)) == 0), copies)


def periods_at(times: np.ndarray, starts: np.ndarray) -> Sets:
    """Return a one-member set for each time: the number of its period, or -1 if it is in none.

    Args:
        starts: the time at which each period begins, or its label.
    """
    times, starts = alike(times, starts)
    if starts.dtype != object:
        periods = np.searchsorted(starts, times, "right") - 1
        if len(starts) > 1:  # the last period is as long as the least step between two
            in_months = starts.dtype.kind == "M" and (starts == starts.astype("M8[M]")).all()
            steps = starts.astype("M8[M]") if in_months else starts
            periods[times >= steps[-1] + np.diff(steps).min()] = -1
        return Sets.from_rows(periods[:, None])
    positions = {label: position for position, label in enumerate(starts)}
    return Sets.of([positions.get(label, -1)] for label in times)
