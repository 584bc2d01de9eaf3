"""What earlier groups among the same nodes say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.hypergraphs.containment import Containment
from shyre.observations.history.past import past_of
from shyre.sampling import Candidates


@dataclass
class HistoryFeatures(Features):
    """Whether, how often and how lately the candidate was a group; how many earlier groups held it;
    and summaries of :func:`pair_history` over its edges and of :func:`node_history` over its nodes.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        past, sets = past_of(projection), candidates.sets
        holders = projection.table(_index).supersets(sets.relabel(past.nodes))
        same = holders.keep_members(
            past.groups.sizes[holders.members] == sets.sizes[holders.owners]
        )
        count, within = same.sum(past.counts), holders.sum(past.counts)
        own = (same.sizes, count, same.sum(1 - past.ages), holders.sizes - same.sizes)
        parts = [
            columns(*own, within - count, count / within.clip(min=1)),
            flat(summarise(projection.table(pair_history), candidates.edges)),
            flat(summarise(projection.table(node_history), sets)),
        ]
        return np.concatenate(parts, axis=1)


def pair_history(projection: Projection) -> np.ndarray:
    """Return ``(edges, 2)``: how many earlier events held each edge, and how many were that pair.

    Both are given as ``log(1 + count)``.
    """
    past, edges = past_of(projection), projection.graph.edges
    size = max(past.known, past.nodes.max(initial=0) + 1)
    earlier = Hypergraph(past.groups, range(size), past.counts).project(weights="repeats")
    assert earlier.weights is not None
    pairs = np.sort(past.nodes[edges], axis=1)
    held = np.append(earlier.weights, 0)[earlier.edge_ids(pairs)]
    alone = np.append(past.counts, 0)[Sets.from_rows(pairs).positions_in(past.groups)]
    return np.log1p(columns(held, alone))


def node_history(projection: Projection) -> np.ndarray:
    """Return ``(nodes, 1)``: ``log(1 + count)`` of the earlier events that each node was in."""
    past = past_of(projection)
    size = past.nodes.max(initial=0) + 1
    events = np.bincount(past.groups.members, past.counts[past.groups.owners], size)
    return np.log1p(columns(events[past.nodes]))


def _index(projection: Projection) -> Containment:
    past = past_of(projection)
    size = max(past.known, past.nodes.max(initial=0) + 1)
    return Containment(past.groups, past.groups.transpose(size))
