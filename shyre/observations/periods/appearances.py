"""The periods in which a group is a clique."""

from collections.abc import Hashable, Sequence

import numpy as np

from shyre.hypergraphs.containment import Containment
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.labels import reordered
from shyre.hypergraphs.sets import Sets


class Appearances:
    """An index of the periods in which each group is a clique.

    The graph's nodes are copies: node ``v`` stands for ``nodes[v]`` in the period ``periods[v]``.
    The methods take groups over the values of ``nodes``.

    Attributes:
        summed: the graph of all periods together, over the values of ``nodes``.
        pair_of: for each edge, its id in ``summed``.
        periods_of_pair: for each edge of ``summed``, the periods in which it appears.
    """

    def __init__(self, graph: Graph, nodes: np.ndarray, periods: np.ndarray) -> None:
        ends, count = np.sort(nodes[graph.edges], axis=1), int(periods.max(initial=0)) + 1
        labels: Sequence[Hashable] = range(nodes.max(initial=0) + 1)
        if graph.ends:  # any copy of a node tells its role
            copies = np.zeros(len(labels), int)
            copies[nodes] = np.arange(len(nodes))
            labels = reordered(graph.labels, copies)
        self.summed = Graph.from_pairs(ends, labels)
        self.pair_of = self.summed.edge_ids(ends)
        of_edge = periods[graph.edges[:, 0]]
        in_order = self.pair_of[np.argsort(of_edge, kind="stable")]
        pairs_of_period = Sets.from_sizes(in_order, np.bincount(of_edge, minlength=count))
        self.periods_of_pair = pairs_of_period.transpose(self.summed.n_edges)
        self._index = Containment(pairs_of_period, self.periods_of_pair)
        self._nodes, self._periods = nodes, periods
        keys = periods.astype(np.int64) << 32 | nodes
        self._copies = np.argsort(keys)
        self._keys = keys[self._copies]

    def periods_of(self, groups: Sets) -> Sets:
        """Return, for each group, the set of the periods that have all its edges."""
        sizes, inside = groups.sizes, groups.keep_members(groups.members < self.summed.n_nodes)
        pairs = self.summed.edges_within(inside)
        closed = (sizes > 1) & (inside.sizes == sizes)
        closed &= pairs.sizes == self.summed.pair_counts(inside)
        single = (sizes == 1) & (inside.sizes == 1)
        parts = [Sets.of([[]]), self._index.supersets(pairs.take(closed))]
        if single.any():
            copies = Sets.from_rows(self._nodes[:, None]).transpose(self.summed.n_nodes)
            parts.append(copies.take(groups.take(single).members).relabel(self._periods))
        rows = np.cumsum(closed) * closed + (closed.sum() + np.cumsum(single)) * single
        return Sets.concatenate(parts).take(rows)

    def cliques(self, groups: Sets, periods: Sets) -> Sets:
        """Return each group in each of its ``periods``, as a set of the graph's node ids."""
        keys, sizes = self._keys_of(groups, periods)
        return Sets.from_sizes(self._copies[np.searchsorted(self._keys, keys)], sizes)

    def has_members(self, groups: Sets, periods: Sets) -> np.ndarray:
        """Return a mask over ``periods.members``: whether the group's members all appear then."""
        keys, sizes = self._keys_of(groups, periods)
        return np.logical_and.reduceat(np.isin(keys, self._keys), np.cumsum(sizes) - sizes)

    def _keys_of(self, groups: Sets, periods: Sets) -> tuple[np.ndarray, np.ndarray]:
        each = groups.take(periods.owners)
        return periods.members[each.owners].astype(np.int64) << 32 | each.members, each.sizes
