"""Sums over the common neighbours of any pairs of nodes, in a graph of uncertain edges."""

from typing import NamedTuple

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.kernels import find, in_slices, kernel, mix

_PROBES = 12


class Triangles(NamedTuple):
    """Sums over the common neighbours of some pairs ``uv``, with a row for each pair.

    A common neighbour ``z`` has the weight ``q = w(u, z) w(v, z)``.

    Attributes:
        shared: ``Σ q``.
        allocation: ``Σ q / strength(z)``, where a node's strength is the sum of its weights.
        weaker: ``Σ q min(t(u, z), t(v, z))``, for each column ``t`` of the edges' values.
        stronger: ``Σ q max(t(u, z), t(v, z))``, for each column ``t``.
        best: the largest ``q min(t(u, z), t(v, z))``, for each column ``t``.
        density: the mean weight of 12 random pairs of the common neighbours with ``q > 1/4``.
    """

    shared: np.ndarray
    allocation: np.ndarray
    weaker: np.ndarray
    stronger: np.ndarray
    best: np.ndarray
    density: np.ndarray


def triangles(
    graph: Graph,
    pairs: np.ndarray,
    weights: np.ndarray | None = None,
    values: np.ndarray | None = None,
) -> Triangles:
    """Return the :class:`Triangles` sums of ``(n, 2)`` pairs of nodes, which need not be edges.

    Args:
        weights: ``w`` for each edge, 1 by default.
        values: ``(edges, columns)`` values ``t``, none by default.
    """
    strengths = graph.degrees if weights is None else graph.incident.sum(weights.astype(np.float32))
    weights = np.ones(graph.n_edges, np.float32) if weights is None else weights.astype(np.float32)
    values = np.empty((graph.n_edges, 0), np.float32) if values is None else values
    rarity = 1 / strengths.clip(min=1)
    flipped = graph.degrees[pairs[:, 0]] < graph.degrees[pairs[:, 1]]
    ends = np.where(flipped[:, None], pairs[:, ::-1], pairs).astype(np.int32)
    order = np.argsort(ends[:, 0], kind="stable")
    plain = np.zeros((len(pairs), 3), np.float32)
    valued = np.zeros((len(pairs), 3, values.shape[1]), np.float32)
    arrays = (ends, order, weights, np.ascontiguousarray(values, np.float32), rarity, plain, valued)
    in_slices(_sums, len(pairs), *graph.adjacency, *arrays, step=max(graph.n_nodes // 4, 16384))
    return Triangles(
        plain[:, 0], plain[:, 1], valued[:, 0], valued[:, 1], valued[:, 2], plain[:, 2]
    )


@kernel
def _sums(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    ends: np.ndarray,
    order: np.ndarray,
    weights: np.ndarray,
    values: np.ndarray,
    rarity: np.ndarray,
    plain: np.ndarray,
    valued: np.ndarray,
) -> None:
    """Write the sums of :class:`Triangles` to ``plain`` and, for the values, to ``valued``.

    Pairs come grouped by their endpoint of higher degree, so that its edges are marked only once.
    """
    slot_to, common = np.zeros(len(rarity), np.int64), np.empty(len(rarity), np.int32)
    marked = -1
    for turn in range(start, stop):
        row = order[turn]
        u, v = ends[row, 0], ends[row, 1]
        if u != marked:
            for i in range(slots[u], slots[u + 1]):
                slot_to[neighbours[i]] = i + 1
            marked = u
        count, total, allocation = 0, 0.0, 0.0
        for j in range(slots[v], slots[v + 1]):
            z = neighbours[j]
            if not slots[u] < slot_to[z] <= slots[u + 1]:
                continue
            one, other = edge_ids[slot_to[z] - 1], edge_ids[j]
            q = weights[one] * weights[other]
            total += q
            allocation += q * rarity[z]
            for column in range(values.shape[1]):
                weaker = q * min(values[one, column], values[other, column])
                valued[row, 0, column] += weaker
                valued[row, 1, column] += q * max(values[one, column], values[other, column])
                valued[row, 2, column] = max(valued[row, 2, column], weaker)
            if q > 0.25:
                common[count] = z
                count += 1
        plain[row, 0], plain[row, 1] = total, allocation
        for probe in range(_PROBES if count > 1 else 0):
            draw = mix(row * _PROBES + probe)
            first = draw % count
            a, b = common[first], common[(first + 1 + (draw >> 31) % (count - 1)) % count]
            slot = find(neighbours, slots[a], slots[a + 1], np.int64(b))
            plain[row, 2] += weights[edge_ids[slot]] / _PROBES if slot >= 0 else 0
