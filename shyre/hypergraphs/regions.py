"""A large graph cut into overlapping regions, each of which scores the groups of its own nodes.

Nodes are ranked by degree, and a group belongs to its member of lowest rank. So a hub owns few
groups, and a region holds only those of a hub's edges that its own nodes need.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.hypergraph import Hypergraph
from shyre.hypergraphs.projection import Projection
from shyre.hypergraphs.sets import Sets, offsets_of
from shyre.kernels import long_kernel

REGION_EDGES = 200_000
"""A graph with four times as many edges is cut into regions that own about this many each."""

_HUB = 32
_LAYERS = 10  # with this many for each region, a region is a run of layers
_MOST_OVERLAP = 4  # the mean number of regions that a clique is in


@dataclass(frozen=True, eq=False)
class Region:
    """Part of a graph, with its nodes numbered anew.

    Attributes:
        nodes: each node's id in the whole graph.
        ranks: each node's rank.
        own: which nodes are the region's own.
    """

    graph: Graph
    nodes: np.ndarray
    ranks: np.ndarray
    own: np.ndarray

    def owns(self, sets: Sets) -> np.ndarray:
        """Return a mask of the sets whose lowest-ranked member is one of the region's own nodes.

        The sets are given in the region's node ids.
        """
        keys = 2 * self.ranks.astype(np.int64) + self.own
        return np.minimum.reduceat(keys[sets.members], sets.offsets[:-1]) % 2 == 1

    def inside(self, sets: Sets) -> Sets:
        """Return the sets that are cliques of the region, renumbered from the whole graph's ids."""
        new_ids = np.full(max(self.nodes.max(), sets.members.max(initial=0)) + 1, -1, np.int32)
        new_ids[self.nodes] = np.arange(len(self.nodes))
        held = sets.take(sets.keep_members(new_ids[sets.members] < 0).sizes == 0).relabel(new_ids)
        return held.take(self.graph.edges_within(held).sizes == held.sizes * (held.sizes - 1) // 2)


class Regions:
    """The regions of a graph, each built when the iteration reaches it.

    A region has the maximal cliques that contain an edge from one of its own nodes to a node of
    higher rank. Each clique is cut down to the members that rank at least as high as the lowest
    such node, plus its lowest member, which shows that the clique is larger.

    There are no regions if the graph is small, or so dense that each would hold much of it.

    Args:
        copies: for a graph of disjoint layers, such as periods, two arrays: the original that each
            node is a copy of, and its layer. With many layers, a region is a range of consecutive
            layers. With few, it has all the copies of its nodes.
    """

    def __init__(self, projection: Projection, copies: Sequence[np.ndarray] = ()) -> None:
        graph, self._projection, self._count = projection.graph, projection, 0
        if graph.n_edges < 4 * REGION_EDGES or not projection.exact:
            return
        same, layers = copies or (np.arange(graph.n_nodes, dtype=np.int32), np.zeros(1))
        order = np.argsort(np.bincount(same, graph.degrees), kind="stable")
        self._ranks = np.argsort(order).astype(np.int32)[same]
        arrays = (*graph.adjacency, self._ranks, graph.common_neighbours, len(order))
        places, highest = _places(*arrays)
        self._places, count = places[self._ranks], graph.n_edges // REGION_EDGES
        self._owners = (self._places * count // (places.max() + 1)).astype(np.int32)
        if layers.max() >= _LAYERS * count:
            before = offsets_of(np.bincount(layers, graph.degrees + 1).astype(int))
            self._owners = (before * count // before[-1]).astype(np.int32)[layers]
        cliques = projection.cliques
        ranks = self._ranks[cliques.members]
        top = np.repeat(np.maximum.reduceat(ranks, cliques.offsets[:-1]), cliques.sizes)
        owners = cliques.keep_members((ranks < top) | highest[cliques.members]).relabel(
            self._owners
        )
        self._cliques, pairs = owners.transpose(count), cliques.sizes**2
        self._count = count * int(owners.sizes @ pairs <= _MOST_OVERLAP * pairs.sum())

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Region]:
        return (self._region(number) for number in range(len(self)) if len(self._cliques[number]))

    def _region(self, number: int) -> Region:
        whole, cliques = (
            self._projection.graph,
            self._projection.cliques.take(self._cliques[number]),
        )
        ranks, starts = self._ranks[cliques.members], cliques.offsets[:-1]
        own = np.where(self._owners[cliques.members] == number, ranks, whole.n_nodes)
        first, lowest = (
            np.repeat(np.minimum.reduceat(r, starts), cliques.sizes) for r in (own, ranks)
        )
        cliques = cliques.keep_members((ranks >= first) | (ranks == lowest))
        nodes, members = np.unique(cliques.members, return_inverse=True)
        # Close nodes get close ids, and hubs the last, so that the kernels read little memory.
        order = np.lexsort((self._places[nodes], whole.degrees[nodes] // _HUB))
        nodes, cliques = nodes[order], Sets(members, cliques.offsets).relabel(np.argsort(order))
        graph = whole.among(nodes, Hypergraph(cliques, range(len(nodes))).project().edges)
        return Region(graph, nodes, self._ranks[nodes], self._owners[nodes] == number)


@long_kernel
def _places(
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    ranks: np.ndarray,
    shared: np.ndarray,
    count: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Order the nodes so that those close together in the graph are close in the order.

    A node's parent is the higher-ranked neighbour that it shares most neighbours with. The order is
    depth first through that forest, and a node takes up one place, plus one for each edge to a
    higher-ranked node.

    Returns:
        The place of each rank in that order, and a mask of the nodes with no higher-ranked
        neighbour.
    """
    parents, best = np.full(count, count, np.int64), np.full(count, -1.0)
    sizes, highest = np.ones(count + 1, np.int64), np.ones(len(ranks), np.bool_)
    for node in range(len(ranks)):
        own = ranks[node]
        for slot in range(slots[node], slots[node + 1]):
            other, tie = ranks[neighbours[slot]], shared[edge_ids[slot]]
            if other > own:
                sizes[own] += 1
                highest[node] = False
                if tie > best[own] or (tie == best[own] and other < parents[own]):
                    parents[own], best[own] = other, tie
    for own in range(count):
        sizes[parents[own]] += sizes[own]
    free = np.zeros(count + 1, np.int64)  # a node's children come before it
    for own in range(count - 1, -1, -1):
        free[own] = free[parents[own]]
        free[parents[own]] += sizes[own]
    return free[:count], highest
