"""A hypergraph over ``range(n_nodes)``, with the user's labels on the side."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs.ends import Ends
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.labels import neutral_order, positions, reordered
from shyre.hypergraphs.sets import Sets
from shyre.system.fingerprints import LATER
from shyre.weights import CONFIDENCE, FRACTIONAL, MULTIPLICITY, check_node_counts, kind_of

MAX_PROJECTED_PAIRS = 100_000_000


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Non-empty hyperedges in the order given, repeats included until :meth:`distinct`.

    Attributes:
        hyperedges: node ids.
        labels: the name of each node, those in no hyperedge included.
        counts: how often each hyperedge occurred; None means once.
        times: when each hyperedge occurred, if known.
        probabilities: each hyperedge's probability, if this is a reconstruction.
        known: which of them the user gave as known groups, if any were given.
        node_data: arrays by name, each with a row for each node. The projection gets them too.
        edge_data: further arrays by name, each with a row for each hyperedge.

    >>> Hypergraph.of([["a", "b", "c"], ["c", "d"]]).project().n_edges
    4
    """

    hyperedges: Sets
    labels: Sequence[Hashable]
    counts: np.ndarray | None = None
    times: np.ndarray | None = None
    probabilities: np.ndarray | None = None
    known: np.ndarray | None = field(default=None, kw_only=True)
    node_data: dict[str, Any] = field(default_factory=dict, kw_only=True, metadata=LATER)
    edge_data: dict[str, np.ndarray] = field(default_factory=dict, kw_only=True, metadata=LATER)

    @classmethod
    def of(cls, groups: Iterable[Iterable[Hashable]], nodes: Iterable[Hashable] = ()) -> Hypergraph:
        """Build a hypergraph from groups of labels.

        Args:
            groups: an iterable of labels for each hyperedge.
            nodes: labels to number first, which may be in no group.

        Returns:
            The hypergraph. Empty groups are left out.
        """
        ids = {label: i for i, label in enumerate(dict.fromkeys(nodes))}
        sets = Sets.of([ids.setdefault(label, len(ids)) for label in group] for group in groups)
        return cls(sets.take(sets.sizes > 0), list(ids))

    @classmethod
    def from_memberships(
        cls, groups: np.ndarray, nodes: np.ndarray, labels: Sequence[Hashable]
    ) -> Hypergraph:
        """Build a hypergraph in which node ``nodes[i]`` is a member of group ``groups[i]``.

        The hyperedges are in the order of their group numbers.
        """
        sizes = np.unique(groups, return_counts=True)[1]
        return cls(Sets.from_sizes(nodes[np.argsort(groups, kind="stable")], sizes), labels)

    def __len__(self) -> int:
        return len(self.hyperedges)

    @property
    def n_nodes(self) -> int:
        return len(self.labels)

    @cached_property
    def ends(self) -> Ends | None:
        """If the groups are directed, each node's role and the user's node that it stands for."""
        return Ends.of(self.labels)

    @property
    def occurrences(self) -> np.ndarray:
        """How often each hyperedge occurred. It is ``counts``, or all ones if that is None."""
        return np.ones(len(self), np.int64) if self.counts is None else self.counts

    def groups(self) -> list[tuple[Hashable, ...]]:
        """Return the hyperedges as tuples of the user's labels."""
        return [tuple(map(self.labels.__getitem__, row)) for row in self.hyperedges]

    def columns(self) -> dict[str, np.ndarray]:
        """Return the arrays with a row for each hyperedge, by their column names in files.

        They are ``probability``, ``count``, ``time``, those of ``edge_data``, and ``known``, as far
        as the hypergraph has them.
        """
        values = {
            "probability": self.probabilities,
            "count": self.counts,
            "time": self.times,
            **self.edge_data,
            "known": self.known,
        }
        return {name: column for name, column in values.items() if column is not None}

    def take(self, selection: np.ndarray) -> Hypergraph:
        """Return the hyperedges picked by a mask or by positions, over the same nodes."""
        columns = (self.counts, self.times, self.probabilities)
        picked = (None if column is None else column[selection] for column in columns)
        known = None if self.known is None else self.known[selection]
        further = {name: column[selection] for name, column in self.edge_data.items()}
        data: dict[str, Any] = {"known": known, "node_data": self.node_data, "edge_data": further}
        return Hypergraph(self.hyperedges.take(selection), self.labels, *picked, **data)

    def distinct(self) -> Hypergraph:
        """Merge repeated hyperedges into their first appearance, and sum their ``counts``."""
        _, inverse = self.hyperedges.unique()
        first = np.unique(inverse, return_index=True)[1]
        counts = np.bincount(inverse, self.occurrences).astype(np.int64)
        return replace(self.take(first), counts=counts)

    def compact(self) -> Hypergraph:
        """Return the hypergraph without the nodes that are in no hyperedge."""
        used = self.hyperedges.degrees(self.n_nodes) > 0
        if used.all():
            return self
        labels = reordered(self.labels, np.flatnonzero(used))
        return self._renumbered(np.cumsum(used) - 1, labels, used)

    def scrambled(self) -> Hypergraph:
        """Return the hypergraph with its nodes renumbered in :func:`neutral_order`.

        The hyperedges are sorted by the hash of their new ids, so the input's order is lost.
        """
        new_ids, labels = neutral_order(self.labels)
        renamed = self._renumbered(new_ids, labels, np.argsort(new_ids))
        return renamed.take(np.argsort(renamed.hyperedges.hashes(), kind="stable"))

    def over(self, labels: Sequence[Hashable]) -> Hypergraph:
        """Return the hypergraph renumbered so that node ``i`` has the label ``labels[i]``.

        Nodes that are not among ``labels`` get the ids after those.

        ``node_data`` is dropped, since new nodes would have none.
        """
        if labels is self.labels:
            return self
        new_ids, labels = positions(self.labels, labels)
        sets = self.hyperedges.relabel(new_ids)
        return replace(self, hyperedges=sets, labels=labels, node_data={})

    def _renumbered(
        self, new_ids: np.ndarray, labels: Sequence[Hashable], rows: np.ndarray
    ) -> Hypergraph:
        sets, data = self.hyperedges.relabel(new_ids), self.node_data.items()
        return replace(
            self, hyperedges=sets, labels=labels, node_data={k: v[rows] for k, v in data}
        )

    def shares(self, kind: str | None) -> np.ndarray:
        """Return what each hyperedge adds to the weight of each of its edges.

        That is its number of occurrences, divided by ``size − 1`` if ``kind`` is ``"fractional"``.
        """
        others = (self.hyperedges.sizes - 1).clip(min=1)
        return self.occurrences / others if kind == FRACTIONAL else self.occurrences

    def project(
        self,
        multiplicity: bool = False,
        repeats: bool = False,
        *,
        weights: str | None = None,
        node_counts: bool = False,
    ) -> Graph:
        """Return the graph that joins every two nodes that share a hyperedge.

        Directed groups join only each tail to each head.

        Args:
            multiplicity, repeats: other spellings of those ``weights``.
            weights: ``"multiplicity"`` weighs each edge by the distinct hyperedges on it,
                ``"repeats"`` by all their occurrences, and ``"fractional"`` by ``1 / (size − 1)``
                for each occurrence.
            node_counts: also count, in the same way, the hyperedges that each node is in.

        Returns:
            The graph over the same nodes, isolated ones included.

        >>> Hypergraph.of(["abc", "ab"]).project(weights="fractional").weights.tolist()
        [1.5, 0.5, 0.5]
        """
        kind = kind_of(weights, multiplicity, repeats)
        if kind == CONFIDENCE:
            raise ShyreError("confidences are measured, so a projection has none")
        source = replace(self.distinct(), counts=None) if kind == MULTIPLICITY else self
        sets, shares, ends = source.hyperedges, source.shares(kind), self.ends
        made = ends.arrow_counts(sets) if ends else sets.sizes * (sets.sizes - 1) // 2
        if (total := int(made.sum())) > MAX_PROJECTED_PAIRS:
            raise LimitError(
                f"the hyperedges hold {total:,} pairs of nodes, over the limit of "
                f"{MAX_PROJECTED_PAIRS:,}; the largest has {sets.sizes.max():,} nodes"
            )
        pairs, terms = [np.empty((0, 2), np.int32)], [np.empty(0, np.int64)]
        if ends:
            pairs, terms = [ends.arrows(sets)], [np.repeat(shares, made)]
        for size in () if ends else np.unique(sets.sizes).tolist():
            chosen = sets.sizes == size
            corners = np.column_stack(np.triu_indices(size, 1))
            pairs.append(sets.take(chosen).members.reshape(-1, size)[:, corners].reshape(-1, 2))
            if kind:
                terms.append(np.repeat(shares[chosen], len(corners)))
        weighted = np.concatenate(terms) if kind else None
        graph = Graph.from_pairs(np.concatenate(pairs), self.labels, weighted, kind)
        graph = replace(graph, node_data=self.node_data)
        return replace(graph, node_counts=source.memberships(kind)) if node_counts else graph

    def memberships(self, kind: str | None) -> np.ndarray:
        """Return the number of hyperedges that each node is in.

        A repeated hyperedge counts once if ``kind`` is ``"multiplicity"``, and otherwise each time.
        """
        check_node_counts(kind)
        source = replace(self.distinct(), counts=None) if kind == MULTIPLICITY else self
        sets = source.hyperedges
        return np.bincount(sets.members, source.occurrences[sets.owners], self.n_nodes).astype(
            np.int64
        )
