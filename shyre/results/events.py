"""From the appearances of groups to the distinct groups."""

import numpy as np

from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.times import FIRST, LAST


def distinct_groups(events: Hypergraph) -> Hypergraph:
    """Merge events into distinct groups, each with its count and its first and last time.

    ``events`` must be sorted by time. A group's probability is the highest of its events'. The
    most probable groups come first, then the largest, and then the most frequent.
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
