"""How tightly a candidate's nodes overlap each other, and how sharply it stands out."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import MAXIMUM, Features, by_rows, columns, flat, summarise
from shyre.features.count import clique_sizes, node_table
from shyre.hypergraphs import Projection
from shyre.kernels import in_slices, kernel, seek
from shyre.sampling import Candidates

_MOST_PROBES = 256


@dataclass
class OverlapFeatures(Features):
    """Features of how much the neighbourhoods of a candidate's nodes overlap.

    They are its size, the number and sizes of the maximal cliques that contain it, summaries of
    :func:`node_overlaps` over its nodes and of :func:`edge_overlaps` over its pairs, and its
    :func:`boundary`.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, sizes = candidates.projection, candidates.sets.sizes
        holders = summarise(projection.table(clique_sizes), candidates.holders)[:, :, 0]
        parts = [
            columns(sizes, sizes == 1, sizes == 2, sizes == 3, candidates.holders.sizes),
            holders / sizes[:, None],
            flat(summarise(projection.table(node_overlaps), candidates.sets)),
            flat(summarise(projection.table(edge_overlaps), candidates.edges)),
            boundary(candidates),
        ]
        return np.concatenate(parts, axis=1, dtype=np.float32)


def edge_overlaps(projection: Projection) -> np.ndarray:
    """Return an ``(edges, 9)`` table of how much the two endpoints of each edge overlap.

    The columns are:

    - the logarithm and the reciprocal of the number of maximal cliques on the edge;
    - the logarithm of ``1 + common neighbours``, and the resource allocation index;
    - ``1 + common neighbours`` as a share of the lower degree, and of the higher;
    - the maximal cliques on the edge as a share of those of the endpoint with fewer, and with more;
    - the logarithm of the size of the largest clique on the edge.
    """
    graph = projection.graph
    largest = summarise(projection.table(clique_sizes), projection.cliques_of_edge)[:, MAXIMUM, 0]

    def part(rows: slice) -> np.ndarray:
        full, shared = projection.cliques_on_edge[rows], graph.common_neighbours[rows] + 1
        low, high = _in_order(*graph.degrees[graph.edges[rows]].T)
        fewer, more = _in_order(*projection.cliques_of_node.sizes[graph.edges[rows]].T)
        return columns(
            np.log(full),
            1 / full,
            np.log(shared),
            graph.resource_allocation[rows],
            shared / low,
            shared / high,
            full / fewer,
            full / more,
            np.log(largest[rows]),
        )

    return by_rows(graph.n_edges, part)


def node_overlaps(projection: Projection) -> np.ndarray:
    """Return a ``(nodes, 7)`` table of how much each node overlaps its neighbours.

    The columns are the four of :func:`node_table`, the number of its twins (neighbours with the
    same neighbourhood), the number of neighbours whose neighbourhood lies within its own, and the
    mean resource allocation index of its edges. Degrees and counts are given as ``log(1 + x)``.
    """
    graph = projection.graph
    counts = projection.table(node_table)
    around, incident = graph.neighbours, graph.incident
    degrees = graph.degrees.astype(np.int32)
    theirs, shared = degrees[around.members], graph.common_neighbours.astype(np.int32)
    inside = shared[incident.members] + 1 == theirs
    twins = inside & (theirs == np.repeat(degrees, degrees))
    return columns(
        *np.log1p(counts.T[:3]),
        counts[:, 3],
        np.log1p(around.keep_members(twins).sizes),
        np.log1p(around.keep_members(inside).sizes),
        incident.sum(graph.resource_allocation) / graph.degrees.clip(min=1),
    )


def boundary(candidates: Candidates) -> np.ndarray:
    """Return a ``(candidates, 6)`` table about the common neighbours that could join a candidate.

    The columns are their number, the sum and the maximum of their reciprocal degrees, the sum and
    the maximum of their *ties*, and the highest overlap of any one of their edges into the
    candidate. An edge's overlap is the Jaccard index of its endpoints' neighbourhoods, and a node's
    tie is the least overlap of its edges into the candidate. A real group leaves out no node that
    is tied to it tightly. Only 256 neighbours of the least connected member are probed.
    """
    projection, sets = candidates.projection, candidates.sets
    table = np.zeros((len(sets), 6), np.float32)
    closed = candidates.maximal & projection.exact  # no node can join these
    arrays = (*projection.table(_ties), sets.offsets, sets.members, closed)
    in_slices(_boundary, len(sets), *arrays, table, step=2048)
    return table


def _in_order(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.minimum(one, other), np.maximum(one, other)


def _ties(projection: Projection) -> tuple[np.ndarray, ...]:
    """Return the graph in CSR form: offsets, neighbours, and the overlap with each neighbour.

    The overlap is the Jaccard index of the two nodes' closed neighbourhoods.
    """
    graph = projection.graph
    (slots, neighbours, edge_ids), shared = graph.adjacency, graph.common_neighbours
    overlap = (shared + 2) / (np.add(*graph.degrees[graph.edges].T) - shared)
    return slots, neighbours, overlap[edge_ids]


@kernel
def _boundary(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    overlap: np.ndarray,
    offsets: np.ndarray,
    members: np.ndarray,
    closed: np.ndarray,
    table: np.ndarray,
) -> None:
    pool = np.empty(_MOST_PROBES, np.int64)  # slots of the least connected member
    weakest, strongest = np.empty(_MOST_PROBES, np.float64), np.empty(_MOST_PROBES, np.float64)
    for row in range(start, stop):
        if closed[row]:
            continue
        u = members[offsets[row]]
        for i in range(offsets[row], offsets[row + 1]):
            if slots[members[i] + 1] - slots[members[i]] < slots[u + 1] - slots[u]:
                u = members[i]
        pooled = probed = min(slots[u + 1] - slots[u], _MOST_PROBES)
        for k in range(pooled):
            pool[k] = slots[u] + k
            weakest[k] = strongest[k] = overlap[slots[u] + k]
        for i in range(offsets[row], offsets[row + 1]):
            v, kept = members[i], 0
            if v == u:
                continue
            slot, end = slots[v], slots[v + 1]
            for k in range(pooled):
                slot = seek(neighbours, slot, end, np.int64(neighbours[pool[k]]))
                if slot < end and neighbours[slot] == neighbours[pool[k]]:
                    pool[kept] = pool[k]
                    weakest[kept] = min(weakest[k], overlap[slot])
                    strongest[kept] = max(strongest[k], overlap[slot])
                    kept += 1
            pooled = kept
        scale = (slots[u + 1] - slots[u]) / probed
        for k in range(pooled):
            rarity = 1 / (slots[neighbours[pool[k]] + 1] - slots[neighbours[pool[k]]])
            table[row, 0] += scale
            table[row, 1] += scale * rarity
            table[row, 2] = max(table[row, 2], rarity)
            table[row, 3] += scale * weakest[k]
            table[row, 4] = max(table[row, 4], weakest[k])
            table[row, 5] = max(table[row, 5], strongest[k])
