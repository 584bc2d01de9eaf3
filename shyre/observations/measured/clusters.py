"""Clusters of a weighted graph: by average linkage, and by growing cohesive sets."""

import numpy as np
from scipy.sparse import coo_array

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets, join
from shyre.kernels import in_slices, long_kernel, with_room


def average_linkage(
    graph: Graph, weights: np.ndarray, largest: int, rng: np.random.Generator
) -> Sets:
    """Return the clusters of the average-linkage tree, in which a pair with no edge counts 0.

    All clusters that are each other's best neighbour merge at once, which gives the same tree as
    merging the best pair each time. A cluster that passes ``largest`` nodes leaves the graph.
    """
    links = coo_array(
        (weights * (1 + 1e-6 * rng.random(len(weights))), graph.edges.T), (graph.n_nodes,) * 2
    )
    clusters, found = Sets.from_rows(np.arange(graph.n_nodes)[:, None]), []
    while links.nnz:
        (u, v), sizes = links.coords, clusters.sizes
        rank = np.argsort(np.argsort(links.data / (sizes[u] * sizes[v]), kind="stable"))
        best = np.full(len(clusters), -1)
        np.maximum.at(best, np.append(u, v), np.tile(rank, 2))
        mutual = (best[u] == rank) & (best[v] == rank)
        into = np.arange(len(clusters))
        into[v[mutual]] = u[mutual]
        order = np.argsort(into[clusters.owners], kind="stable")
        sizes = np.bincount(into, sizes, len(clusters)).astype(np.int64)
        clusters = Sets.from_sizes(clusters.members[order], sizes)
        found.append(clusters.take(u[mutual][sizes[u[mutual]] <= largest]))
        u, v = np.sort([into[u], into[v]], axis=0)
        kept = (u != v) & (np.maximum(sizes[u], sizes[v]) < largest)
        links = coo_array((links.data[kept], (u[kept], v[kept])), links.shape)
        links.sum_duplicates()
    return Sets.concatenate(found)


def cohesive_sets(graph: Graph, weights: np.ndarray, penalty: float, largest: int) -> Sets:
    """Grow a set greedily from each node until no step raises its cohesiveness, and return them.

    Cohesiveness is ``inner / (inner + outer + penalty · size)``, with the weights of the edges
    within the set and of those that leave it. A step adds a neighbour or removes a member. No set
    has more than ``largest`` members.
    """
    arrays = (*graph.adjacency, weights.astype(np.float64), graph.incident.sum(weights))
    return join(in_slices(_grow, graph.n_nodes, *arrays, float(penalty), largest, step=512))


@long_kernel
def _grow(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    weights: np.ndarray,
    strengths: np.ndarray,
    penalty: float,
    largest: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Grow a set from each node in ``start:stop``, and return their flat members and their sizes.

    ``ties[v]`` is the weight between ``v`` and the set, for the nodes that were ``reached``.
    """
    ties, state = np.zeros(len(strengths)), np.zeros(len(strengths), np.int8)  # 1 near, 2 inside
    reached = np.empty(len(strengths), np.int32)
    found, sizes, used = np.empty(0, np.int32), np.zeros(stop - start, np.int32), 0
    for seed in range(start, stop):
        reached[0], state[seed], count = seed, 1, 1
        moved, size, inner, total = np.int64(seed), 0, 0.0, 0.0
        while moved >= 0:
            sign = 3 - 2 * state[moved]
            state[moved] += sign
            size, inner = size + sign, inner + sign * ties[moved]
            total += sign * (strengths[moved] - ties[moved] + penalty)
            for slot in range(slots[moved], slots[moved + 1]):
                v = neighbours[slot]
                ties[v] += sign * weights[edge_ids[slot]]
                if not state[v]:
                    reached[count], state[v] = v, 1
                    count += 1
            moved, best = np.int64(-1), inner / total + 1e-9
            for v in reached[:count]:
                sign = 3 - 2 * state[v]
                if 1 <= size + sign <= largest:
                    after = total + sign * (strengths[v] - ties[v] + penalty)
                    if (inner + sign * ties[v]) / after > best:
                        moved, best = np.int64(v), (inner + sign * ties[v]) / after
        if used + size > len(found):
            found = with_room(found, used + size)
        sizes[seed - start] = size
        for v in reached[:count]:
            if state[v] == 2:
                found[used] = v
                used += 1
            ties[v], state[v] = 0, 0
    return found[:used], sizes
