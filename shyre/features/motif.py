"""The paper's 52 clique-motif features.

For a node ``v``, among the maximal cliques that hold it, motif 1 counts the cliques, motif 2 the
pairs of them that share only ``v``, and motif 3 the other pairs.

For an edge ``uv``, a maximal clique is *full* if it holds both ends and *one-sided* if it holds
one. Two cliques *touch* if they share a node other than ``u`` and ``v``. Motif 4 counts the full
cliques, motif 5 the one-sided ones, and the rest count pairs of cliques:

=========================  ============  =====
The two cliques            Do not touch  Touch
=========================  ============  =====
one-sided, opposite sides  6             8
one-sided, the same side   7             10
one full, one one-sided    9             12
both full                  11            13
=========================  ============  =====
"""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, columns, summarise
from shyre.hypergraphs import Projection
from shyre.kernels import in_slices, kernel, popcount
from shyre.sampling import Candidates


@dataclass
class MotifFeatures(Features):
    """The mean, deviation, minimum and maximum of each motif's count, motif by motif.

    Motifs 1 to 3 are summarised over the candidate's nodes, and 4 to 13 over its pairs.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        nodes, edges = candidates.projection.table(_motif_tables)
        parts = [summarise(nodes, candidates.sets), summarise(edges, candidates.edges)]
        table = np.empty((len(candidates), 13, 4), np.float32)
        for measure in range(4):
            np.concatenate([part[:, measure] for part in parts], axis=1, out=table[:, :, measure])
        return table.reshape(len(candidates), 52)


def motif_counts(projection: Projection) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """Return two lists of counts: motifs 1 to 3 for each node, and motifs 4 to 13 for each edge.

    No pair of cliques is ever visited. The kernel finds, for a clique and a node, how many of the
    node's cliques touch that clique, and the classes of pairs follow from sums of those by
    inclusion and exclusion.
    """
    graph, at_node = projection.graph, projection.cliques_of_node
    node_touches = np.zeros(graph.n_nodes, np.int64)
    sums = np.zeros((4, graph.n_edges), np.int64)
    cliques = (projection.cliques.offsets, projection.cliques.members)
    arrays = (*graph.adjacency, *cliques, at_node.offsets, at_node.members, node_touches, sums)
    in_slices(_touches, graph.n_nodes, *arrays, step=int(np.clip(graph.n_nodes // 32, 4, 16384)))

    def pairs(n: np.ndarray) -> np.ndarray:
        return n * (n - 1) // 2

    count = at_node.sizes
    m3 = (node_touches - count * (graph.degrees > 0)) // 2
    u, v = graph.edges.T
    full = projection.cliques_on_edge
    only_u, only_v = count[u] - full, count[v] - full
    full_u, full_v = sums[0] - full * full, sums[1] - full * full  # touching a one-sided clique
    at_larger = np.where(count[u] >= count[v], full_u, full_v)
    m12 = full_u + full_v
    m8 = sums[2] - (m12 - at_larger)
    m13 = np.where(full > 1, (sums[3] - at_larger - full) // 2, 0)
    m10 = m3[u] + m3[v] - 2 * pairs(full) - m12
    m6, m7 = only_u * only_v - m8, pairs(only_u) + pairs(only_v) - m10
    m9, m11 = full * (only_u + only_v) - m12, pairs(full) - m13
    return [count, pairs(count) - m3, m3], [
        full,
        only_u + only_v,
        m6,
        m7,
        m8,
        m9,
        m10,
        m11,
        m12,
        m13,
    ]


def _motif_tables(projection: Projection) -> tuple[np.ndarray, np.ndarray]:
    nodes, edges = motif_counts(projection)
    return columns(*nodes), columns(*edges)


@kernel
def _touches(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    offsets: np.ndarray,
    members: np.ndarray,
    held_offsets: np.ndarray,
    held: np.ndarray,
    node_touches: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Count the touching cliques that :func:`motif_counts` needs, for a range of nodes ``u``.

    Let ``reach(c)`` be the number of ``u``'s cliques that share with ``c`` a neighbour of ``u``.

    ``node_touches[u]`` sums it over ``u``'s cliques, and ``sums[0]`` or ``sums[1]`` over those on
    one edge, from its lower or higher end. Where ``u`` is the end with more cliques, ``sums[2]``
    and ``sums[3]`` sum it, leaving ``v`` out, over ``v``'s one-sided and full cliques.

    A neighbour's cliques are a list, and also a bitset if that is shorter; so a hub costs no more
    than its edges, and a dense region runs 64 cliques to the word.
    """
    local = np.zeros(len(slots) - 1, np.int32)
    for u in range(start, stop):
        degree, count = slots[u + 1] - slots[u], held_offsets[u + 1] - held_offsets[u]
        if count == 1:  # one clique reaches only itself
            node_touches[u] = degree > 0
            for slot in range(slots[u], slots[u + 1]):
                sums[0 if u < neighbours[slot] else 1, edge_ids[slot]] = 1
            continue
        words = (count + 63) >> 6
        starts, row_of = np.zeros(degree + 3, np.int64), np.empty(degree + 1, np.int64)
        for i in range(degree):
            local[neighbours[slots[u] + i]] = i + 1
        for k in range(held_offsets[u], held_offsets[u + 1]):
            for i in range(offsets[held[k]], offsets[held[k] + 1]):
                starts[local[members[i]] + 2] += 1
        n_rows = 1  # row 0 is scratch
        for z in range(degree + 1):
            row_of[z] = n_rows * words if z and starts[z + 2] >= words else 0
            n_rows += row_of[z] > 0
            starts[z + 2] += starts[z + 1]
        lists, rows = np.empty(starts[degree + 2], np.int32), np.zeros(n_rows * words, np.int64)
        for k in range(count):
            clique = held[held_offsets[u] + k]
            for i in range(offsets[clique], offsets[clique + 1]):
                z = local[members[i]]
                lists[starts[z + 1]] = k
                starts[z + 1] += 1
                if row_of[z]:
                    rows[row_of[z] + (k >> 6)] |= 1 << (k & 63)

        for skipped in range(degree + 1):
            v = neighbours[slots[u] + skipped - 1] if skipped else u
            theirs = held_offsets[v + 1] - held_offsets[v]
            if skipped and (theirs > count or (theirs == count and v < u)):
                continue
            for k in range(held_offsets[v], held_offsets[v + 1]):
                if skipped and theirs == 1:
                    break
                first, last = offsets[held[k]], offsets[held[k] + 1]
                reach, full, wide = 0, 0, False
                for i in range(first, last):
                    z = local[members[i]]
                    full += members[i] == u
                    if z == 0 or z == skipped:
                        continue
                    if row_of[z]:
                        wide = True
                        for w in range(words):
                            rows[w] |= rows[row_of[z] + w]
                    else:
                        for j in range(starts[z], starts[z + 1]):
                            reach += (rows[lists[j] >> 6] >> (lists[j] & 63)) & 1 == 0
                            rows[lists[j] >> 6] |= 1 << (lists[j] & 63)
                if wide:
                    reach = 0
                    for w in range(words):
                        reach += popcount(rows[w])
                        rows[w] = 0
                if skipped:
                    sums[2 + full, edge_ids[slots[u] + skipped - 1]] += reach
                else:
                    node_touches[u] += reach
                if wide and skipped:
                    continue
                for i in range(first, last):
                    z = local[members[i]]
                    if z and not skipped:
                        sums[0 if u < members[i] else 1, edge_ids[slots[u] + z - 1]] += reach
                    if z and z != skipped and not wide:
                        for j in range(starts[z], starts[z + 1]):
                            rows[lists[j] >> 6] = 0
        for i in range(degree):
            local[neighbours[slots[u] + i]] = 0
