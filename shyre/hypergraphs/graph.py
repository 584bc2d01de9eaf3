"""An undirected graph over ``range(n_nodes)``, with the user's labels on the side."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from shyre.hypergraphs.ends import Ends
from shyre.hypergraphs.hashing import number_distinct
from shyre.hypergraphs.labels import neutral_order
from shyre.hypergraphs.sets import Sets, offsets_of
from shyre.hypergraphs.timeline import Timeline
from shyre.kernels import in_slices, kernel, seek
from shyre.system.fingerprints import LATER
from shyre.weights import CONFIDENCE, EDGES, FRACTIONAL, NODES

_BUSY, _GIANT = 64, 300


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph over ``range(n_nodes)``. Build one with :meth:`from_pairs`.

    In a graph of arrows, the nodes are the :attr:`ends` of the user's nodes.

    Attributes:
        edges: int32 ``(n_edges, 2)``, with ``u < v`` in each row and the rows sorted. An edge's
            id is its row.
        labels: the name of each node, isolated ones included.
        weights: each edge's count as int64, or None for a plain graph. With a ``kind``, float64.
        kind: ``"fractional"`` or ``"confidence"``, for weights that are no counts.
        node_counts: the number of hyperedges that each node is in, counted as the weights are.
        node_data: arrays by name, each with a row for each node. They follow their nodes.
        timeline: when each edge was seen, if that is known. The graph is the sum of its periods.
        cut_at: the :attr:`least_weight` of counts that were left out of ``weights``.
        edge_data: arrays by name, each with a row for each edge. They follow their edges.
    """

    edges: np.ndarray
    labels: Sequence[Hashable]
    weights: np.ndarray | None = None
    kind: str | None = field(default=None, kw_only=True)
    node_counts: np.ndarray | None = field(default=None, kw_only=True)
    node_data: dict[str, Any] = field(default_factory=dict, kw_only=True, metadata=LATER)
    timeline: Timeline | None = field(default=None, kw_only=True, metadata=LATER)
    cut_at: int | None = field(default=None, kw_only=True, metadata=LATER)
    edge_data: dict[str, np.ndarray] = field(default_factory=dict, kw_only=True, metadata=LATER)

    @classmethod
    def from_pairs(
        cls,
        pairs: np.ndarray,
        labels: Sequence[Hashable],
        weights: np.ndarray | None = None,
        kind: str | None = None,
    ) -> Graph:
        """Build a graph from pairs of node ids in any order.

        Self-loops are dropped, and the weights of a repeated pair add up.

        Args:
            pairs: ``(n, 2)`` node ids.
            labels: the name of each node.
            weights: one for each pair, or None.
            kind: ``"fractional"`` or ``"confidence"``. With any other value, the weights are
                counts.

        Returns:
            The graph, with its edges sorted.

        >>> Graph.from_pairs(np.array([[1, 0], [0, 1]]), "ab", np.array([2, 3])).weights.tolist()
        [5]
        """
        u, v = np.asarray(pairs, np.int32).reshape(-1, 2).T
        proper, kind = u != v, kind if kind in (FRACTIONAL, CONFIDENCE) else None
        keys = (np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v))[proper]
        if weights is None:
            keys.sort()
            keys = keys[np.append(True, keys[1:] != keys[:-1])[: len(keys)]]
        else:
            keys, inverse = np.unique(keys, return_inverse=True)
            totals = np.bincount(inverse, np.asarray(weights)[proper])
            weights = totals.astype(np.float64 if kind else np.int64)
        edges = np.empty((len(keys), 2), np.int32)
        edges[:, 0], edges[:, 1] = keys >> 32, keys.astype(np.int32)
        return cls(edges, labels, weights, kind=kind)

    @property
    def n_nodes(self) -> int:
        return len(self.labels)

    @property
    def n_edges(self) -> int:
        return len(self.edges)

    @property
    def multiplicities(self) -> np.ndarray | None:
        """The weights, if they are counts."""
        return None if self.kind else self.weights

    @property
    def totals(self) -> dict[str, np.ndarray]:
        """The known sums that the hyperedges must add up to, by name.

        ``"edges"`` has the weights, unless they are confidences, and ``"nodes"`` has the node
        counts. A name is absent if the graph lacks those numbers.
        """
        sums = {EDGES: None if self.kind == CONFIDENCE else self.weights, NODES: self.node_counts}
        return {name: values for name, values in sums.items() if values is not None}

    @property
    def least_weight(self) -> int | None:
        """The smallest count on an edge if that is 2 or more, and otherwise None.

        A value suggests that lighter edges were removed from the graph.
        """
        counts = self.multiplicities
        least = self.cut_at if counts is None or not len(counts) else int(counts.min())
        return least if least and least > 1 else None

    @cached_property
    def ends(self) -> Ends | None:
        """For a directed graph, the role and the user's node behind each id. Otherwise None."""
        return Ends.of(self.labels)

    @cached_property
    def arrows(self) -> np.ndarray:
        """The ``edges``, each with its tail first."""
        forward = True if self.ends is None else self.ends.is_tail[self.edges[:, :1]]
        return np.where(forward, self.edges, self.edges[:, ::-1])

    @cached_property
    def incident(self) -> Sets:
        """Each node's edge ids, which line up with its ``neighbours``."""
        return Sets.from_rows(self.edges).transpose(self.n_nodes)

    @cached_property
    def neighbours(self) -> Sets:
        """Each node's neighbours."""
        ends = self.edges[:, 0] ^ self.edges[:, 1]
        return Sets(ends[self.incident.members] ^ self.incident.owners, self.incident.offsets)

    @property
    def degrees(self) -> np.ndarray:
        return self.incident.sizes

    @property
    def adjacency(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The graph in CSR form for kernels, as ``(offsets, neighbours, edge_ids)``.

        The last two have the entries of node ``v`` at ``offsets[v]:offsets[v + 1]``.
        """
        return self.incident.offsets, self.neighbours.members, self.incident.members

    @property
    def common_neighbours(self) -> np.ndarray:
        """For each edge, the number of common neighbours of its ends."""
        return self._triangle_sums[0]

    @property
    def resource_allocation(self) -> np.ndarray:
        """For each edge, the sum of ``1 / degree(z)`` over its common neighbours ``z``."""
        return self._triangle_sums[1]

    @property
    def shared_weight(self) -> np.ndarray:
        """For each edge ``uv``, ``Σ min(w(u, z), w(v, z))`` over its common neighbours ``z``.

        If the graph has no counts, every ``w`` is 1.
        """
        return self._triangle_sums[0 if self.multiplicities is None else 2]

    def drop_triangle_sums(self) -> None:
        """Free the cached ``common_neighbours``, ``resource_allocation`` and ``shared_weight``.

        They are computed again if they are asked for.
        """
        vars(self).pop("_triangle_sums", None)

    @cached_property
    def _triangle_sums(self) -> np.ndarray:
        counts = self.multiplicities
        weights = np.ones(0, np.int64) if counts is None else counts
        sums, todo = (
            np.zeros((2 if counts is None else 3, self.n_edges)),
            np.ones(self.n_edges, bool),
        )
        repeated, first = self._alike_edges()
        todo[repeated] = repeated == first
        in_slices(_triangle_sums, self.n_edges, *self.adjacency, self.edges, todo, weights, sums)
        for row in sums:
            row[repeated] = row[first]
        return sums

    def _alike_edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Find the edges that are interchangeable because their endpoints are high-degree twins.

        Twins are adjacent, and have the same neighbours and weights. Their edges lie in the same
        triangles, and counting those once keeps large cliques from taking cubic time.

        Returns:
            The ids of those edges, and for each the first edge between the same two classes of
            twins.
        """
        busy = np.flatnonzero(self.degrees >= _BUSY)
        marks = np.random.default_rng(0).integers(1 << 64, size=self.n_nodes, dtype=np.uint64)
        slots, terms = self.incident.take(busy), marks[self.neighbours.take(busy).members]
        own, starts = marks[busy], slots.offsets[:-1]
        if (counts := self.multiplicities) is not None:  # twins share their heaviest edge
            weights = counts[slots.members].astype(np.uint64)
            terms, own = terms * weights, own * np.maximum.reduceat(weights, starts)
        prints = np.add.reduceat(terms, starts) + own
        _, kinds, sizes = np.unique(prints, return_inverse=True, return_counts=True)
        classes, twinned = np.full(self.n_nodes, -1), np.zeros(self.n_nodes, bool)
        classes[busy], twinned[busy] = kinds, sizes[kinds] > 1
        edges = np.flatnonzero(twinned[self.edges[:, 0]] | twinned[self.edges[:, 1]])
        edges = edges[(classes[self.edges[edges]] >= 0).all(axis=1)]
        u, v = classes[self.edges[edges]].T
        pairs = Sets.from_rows(np.column_stack([np.minimum(u, v), np.maximum(u, v)]))
        rows, which = number_distinct(pairs.members, pairs.offsets)
        return edges, edges[rows][which]

    def edges_of(self, cliques: Sets) -> Sets:
        """Return the ids of the edges that each set projects to.

        Raises:
            ValueError: if the graph lacks any of those edges.
        """
        pairs = self._made_by(cliques)
        if pairs.members.min(initial=0) < 0:
            raise ValueError("a set is not a clique of the graph")
        return pairs

    def edges_within(self, sets: Sets) -> Sets:
        """Return the ids of the graph's edges inside each set, which need not be a clique."""
        pairs = self._made_by(sets)
        return (
            pairs if pairs.members.min(initial=0) >= 0 else pairs.keep_members(pairs.members >= 0)
        )

    def edge_ids(self, pairs: np.ndarray) -> np.ndarray:
        """Return the edge id of each of ``(n, 2)`` pairs, or -1 where it is no edge."""
        return self._pairs_of(Sets.from_rows(pairs)).members

    def pair_counts(self, sets: Sets) -> np.ndarray:
        """Return how many edges each set projects to, whether the graph has them or not."""
        return self.ends.arrow_counts(sets) if self.ends else sets.sizes * (sets.sizes - 1) // 2

    def member_counts(self, sets: Sets) -> np.ndarray:
        """Return the number of the user's nodes in each set."""
        return self.ends.member_counts(sets) if self.ends else sets.sizes

    def _made_by(self, sets: Sets) -> Sets:
        if self.ends is None:
            return self._pairs_of(sets)
        if self.ends.others is not None:
            return Sets.from_sizes(
                self.edge_ids(np.sort(self.ends.arrows(sets))), self.pair_counts(sets)
            )
        tails, heads = self.ends.sides(sets)
        offsets = offsets_of(tails.sizes * heads.sizes)
        ids, sides = (
            np.empty(offsets[-1], np.int32),
            (tails.members, tails.offsets, heads.members, heads.offsets),
        )
        in_slices(_arrows_of, len(sets), *self.adjacency, sides, offsets, ids)
        return Sets(ids, offsets)

    def _pairs_of(self, sets: Sets) -> Sets:
        offsets = offsets_of(sets.sizes * (sets.sizes - 1) // 2)
        ids = np.empty(offsets[-1], np.int32)
        in_slices(_edges_of, len(sets), *self.adjacency, sets.members, sets.offsets, offsets, ids)
        return Sets(ids, offsets)

    def nodes_and_edges(self, *, in_giants: bool = True) -> Sets:
        """Return every node and every edge as a set: the cliques of size 1 and 2.

        Args:
            in_giants: if false, leave out the edges at twins (adjacent nodes with the same
                neighbours) that have 300 or more common neighbours. Groups of hundreds have very
                many such edges, and nothing tells them apart.
        """
        nodes, kept = Sets.from_rows(np.arange(self.n_nodes)[:, None]), np.ones(self.n_edges, bool)
        if not in_giants and self.common_neighbours.max(initial=0) >= _GIANT:
            alike = self._alike_edges()[0]
            kept[alike] = self.common_neighbours[alike] < _GIANT
        return Sets.concatenate([nodes, Sets.from_rows(self.edges[kept])])

    def components(self) -> np.ndarray:
        """Return, for each node, the index of its connected component."""
        from scipy.sparse import coo_array, csgraph  # reading a file does without SciPy

        links = coo_array((np.ones(self.n_edges, bool), self.edges.T), (self.n_nodes,) * 2)
        return csgraph.connected_components(links, directed=False)[1]

    def among(self, nodes: np.ndarray, edges: np.ndarray | None = None) -> Graph:
        """Return the subgraph on some nodes, in which ``nodes[i]`` has the id ``i``.

        Args:
            edges: its ``(n, 2)`` edges over the new ids, sorted. By default it has all the edges
                among the nodes, which must then be in ascending order.
        """
        new_ids = np.full(self.n_nodes, -1, np.int32)
        new_ids[nodes] = np.arange(len(nodes))
        labels: Sequence[Hashable] = range(len(nodes))
        if edges is None:
            rows = (new_ids[self.edges[:, 0]] >= 0) & (new_ids[self.edges[:, 1]] >= 0)
            edges, labels = new_ids[self.edges[rows]], [self.labels[n] for n in nodes.tolist()]
        else:
            rows = self.edge_ids(np.sort(nodes[edges]))
        of_nodes = self._of_nodes(nodes, new_ids)
        return replace(self.with_edges(rows), edges=edges, labels=labels, **of_nodes)

    def with_edges(self, mask: np.ndarray) -> Graph:
        """Return the graph with only the edges that ``mask`` marks, over the same nodes."""
        weights = None if self.weights is None else self.weights[mask]
        data = {name: rows[mask] for name, rows in self.edge_data.items()}
        return replace(self, edges=self.edges[mask], weights=weights, timeline=None, edge_data=data)

    def with_pairs(self, pairs: np.ndarray) -> Graph:
        """Return the graph with the ``(n, 2)`` pairs as its edges, over the same nodes.

        An existing edge keeps its weight and data. A new one gets the weight 1, and zeros as data.
        """
        edges = Graph.from_pairs(pairs, self.labels).edges
        if self.weights is None and not self.edge_data:
            return replace(self, edges=edges, timeline=None)
        ids = self.edge_ids(edges)
        weights = None if self.weights is None else np.append(self.weights, 1)[ids]
        data = {k: np.insert(v, len(v), 0, axis=0)[ids] for k, v in self.edge_data.items()}
        return replace(self, edges=edges, weights=weights, timeline=None, edge_data=data)

    def unweighted(self) -> Graph:
        """Return the graph without its weights and the node counts that go with them."""
        if self.weights is None:
            return self
        return replace(self, weights=None, kind=None, node_counts=None, cut_at=self.least_weight)

    def uncounted(self) -> Graph:
        """Return the :meth:`unweighted` graph, with the weights of its timeline removed too."""
        rows = self.timeline and replace(self.timeline, weights=None)
        return replace(self.unweighted(), timeline=rows)

    def scrambled(self) -> Graph:
        """Return the graph with its nodes renumbered in :func:`neutral_order`.

        The new ids reveal nothing about the hyperedges.
        """
        new_ids, labels = neutral_order(self.labels)
        graph = Graph.from_pairs(new_ids[self.edges], labels, self.weights, self.kind)
        old_ids, data = np.argsort(new_ids), self.edge_data
        if data:
            ids = self.edge_ids(np.sort(old_ids[graph.edges]))
            data = {name: rows[ids] for name, rows in data.items()}
        return replace(
            graph, cut_at=self.cut_at, edge_data=data, **self._of_nodes(old_ids, new_ids)
        )

    def _of_nodes(self, nodes: np.ndarray, new_ids: np.ndarray) -> dict[str, Any]:
        return {
            "timeline": None if self.timeline is None else self.timeline.renumbered(new_ids),
            "node_counts": None if self.node_counts is None else self.node_counts[nodes],
            "node_data": {name: rows[nodes] for name, rows in self.node_data.items()},
        }

    def edge_name(self, edge: int | np.integer) -> str:
        """Return words that name an edge in a message, such as "the edge between 'a' and 'b'"."""
        if ends := self.ends:
            u, v = (str(ends.labels[node]) for node in ends.nodes[self.arrows[edge]])
            return f"the arrow from {u!r} to {v!r}"
        u, v = (str(self.labels[node]) for node in self.edges[edge].tolist())
        return f"the edge between {u!r} and {v!r}"


@kernel
def _triangle_sums(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    edges: np.ndarray,
    todo: np.ndarray,
    weights: np.ndarray,
    sums: np.ndarray,
) -> None:
    for edge in range(start, stop):
        if not todo[edge]:
            continue
        u, v = edges[edge, 0], edges[edge, 1]
        if slots[u + 1] - slots[u] > slots[v + 1] - slots[v]:
            u, v = v, u
        count = allocation = shared = 0.0
        j, end = slots[v], slots[v + 1]
        for i in range(slots[u], slots[u + 1]):
            z = neighbours[i]
            j = seek(neighbours, j, end, np.int64(z))
            if j < end and neighbours[j] == z:
                count += 1
                allocation += 1 / (slots[z + 1] - slots[z])
                shared += min(weights[edge_ids[i]], weights[edge_ids[j]]) if len(weights) else 0
        sums[0, edge], sums[1, edge] = count, allocation
        if len(weights):
            sums[2, edge] = shared


@kernel
def _edges_of(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    members: np.ndarray,
    offsets: np.ndarray,
    id_offsets: np.ndarray,
    ids: np.ndarray,
) -> None:
    for row in range(start, stop):
        used = id_offsets[row]
        for i in range(offsets[row], offsets[row + 1]):
            slot, end = slots[members[i]], slots[members[i] + 1]
            for j in range(i + 1, offsets[row + 1]):
                slot = seek(neighbours, slot, end, np.int64(members[j]))
                ids[used] = edge_ids[slot] if slot < end and neighbours[slot] == members[j] else -1
                used += 1


@kernel
def _arrows_of(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    sides: tuple,
    id_offsets: np.ndarray,
    ids: np.ndarray,
) -> None:
    """Write the edge id of each tail-head pair of each set to ``ids``, or -1 for no edge.

    Each member, from the lowest up, is joined to the higher ones of the other side, so the ids come
    out sorted.
    """
    tails, tail_offsets, heads, head_offsets = sides
    for row in range(start, stop):
        used, i, j = id_offsets[row], tail_offsets[row], head_offsets[row]
        while i < tail_offsets[row + 1] and j < head_offsets[row + 1]:
            if tails[i] < heads[j]:
                node, others, first, last = tails[i], heads, j, head_offsets[row + 1]
                i += 1
            else:
                node, others, first, last = heads[j], tails, i, tail_offsets[row + 1]
                j += 1
            slot, end = slots[node], slots[node + 1]
            for k in range(first, last):
                slot = seek(neighbours, slot, end, np.int64(others[k]))
                ids[used] = edge_ids[slot] if slot < end and neighbours[slot] == others[k] else -1
                used += 1
