"""The totals that a result must meet, such as the edges' weights, as one system of equations."""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.sparse import csc_array, vstack

from shyre.decoding.base import ScoredCandidates
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.fractions import tolerance
from shyre.hypergraphs.projection import Linker
from shyre.weights import EDGES, FRACTIONAL, NODES

_EXACT, _OPEN_ENDED = 1e-6, 1e6


class Total(NamedTuple):
    """For each thing of one kind, such as each edge, what the hyperedges on it must add up to.

    Attributes:
        noun: what a message calls one of these sums, such as "weight".
        place: what a message calls the thing of some id.
        link: gives the ids of the things that each of some sets is on.
        slack: how far a sum may be from its target.
        kind: the kind of weights that says what a hyperedge adds. By default it adds 1.
    """

    noun: str
    place: Callable[[int], str]
    link: Linker
    targets: np.ndarray
    slack: np.ndarray | float = _EXACT
    kind: str | None = None

    def matrix(self, graph: Graph, sets: Sets) -> csc_array:
        """Return the sparse ``(targets, sets)`` matrix of what each set adds to each sum."""
        linked, shares = self.link(graph, sets), Hypergraph(sets, graph.labels).shares(self.kind)
        return linked.matrix(len(self.targets), shares.astype(float)[linked.owners]).T


@dataclass(frozen=True, eq=False)
class Demands:
    """The equations that a result must satisfy: ``matrix(sets) @ counts = targets ± slack``.

    A *sum* is one row of that system. The first rows are the edges, in the order of their ids.

    Attributes:
        repeats: whether a hyperedge may count more than once.
        projection: the projection of ``graph``, if its further totals and its rules apply too.
    """

    graph: Graph
    repeats: bool
    projection: Projection | None = field(default=None, kw_only=True)

    @classmethod
    def of(cls, scored: ScoredCandidates) -> Self:
        """Build the equations for the graph that these candidates come from."""
        projection = scored.candidates.projection
        repeats = scored.repeats or projection.graph.kind == FRACTIONAL
        return cls(projection.graph, repeats, projection=projection)

    @cached_property
    def totals(self) -> dict[str, Total]:
        """Each :class:`Total` by name: the edges, any node counts, then any further totals.

        If the graph has no weights, each edge must be in one hyperedge or more.
        """
        graph, on_edges = self.graph, (self.graph.edge_name, Graph.edges_of)
        if (weights := graph.totals.get(EDGES)) is None:
            middle = np.full(graph.n_edges, 1 + _OPEN_ENDED)
            totals = {EDGES: Total("cover", *on_edges, middle, _OPEN_ENDED)}
        else:
            slack = tolerance(weights.astype(float)) if graph.kind else _EXACT
            totals = {EDGES: Total("weight", *on_edges, weights, slack, graph.kind)}
        if NODES in graph.totals:
            totals[NODES] = Total("count", self._node, lambda _, sets: sets, graph.totals[NODES])
        whole = self.projection or Projection(graph, Sets.of([]))
        for name, targets in whole.totals.items():
            totals[name] = Total("total", f"{name} {{}}".format, whole.links[name], targets)
        return totals

    @cached_property
    def targets(self) -> np.ndarray:
        return np.concatenate([total.targets for total in self.totals.values()], dtype=float)

    @cached_property
    def slack(self) -> np.ndarray:
        return np.concatenate([np.full(len(t.targets), t.slack) for t in self.totals.values()])

    @property
    def beyond_edges(self) -> bool:
        """Whether there are totals on other things than the edges."""
        return len(self.totals) > 1

    def allowed(self, sets: Sets) -> Sets:
        """Return the sets that satisfy the projection's rules."""
        return self.projection.allowed(sets) if self.projection else sets

    def matrix(self, cliques: Sets) -> csc_array:
        """Return the sparse ``(sums, sets)`` matrix of what each set adds to each sum."""
        parts = [total.matrix(self.graph, cliques) for total in self.totals.values()]
        return vstack(parts, "csc") if self.beyond_edges else parts[0]

    def left(self, found: Hypergraph) -> np.ndarray:
        """Return each target minus what ``found`` adds to it, and exactly 0 within the slack."""
        left = self.targets - self.matrix(found.hyperedges) @ found.occurrences
        return np.where(np.abs(left) <= self.slack, 0, left)

    def remainder(self, left: np.ndarray) -> tuple[Graph, np.ndarray]:
        """Return the graph of the edges with weight ``left``, and their ids in the whole graph."""
        graph, edges = self.graph, np.flatnonzero(left[: self.graph.n_edges] > 0)
        weights = left[edges] if graph.kind else np.rint(left[edges]).astype(np.int64)
        fields: dict[str, Any] = {"kind": graph.kind, "node_data": graph.node_data}
        return Graph(graph.edges[edges], graph.labels, weights, **fields), edges

    def around(self, sums: np.ndarray) -> np.ndarray:
        """Widen a mask of sums by all sums that its edges, taken as hyperedges, would add to.

        For example, an edge brings in the counts of its two nodes.
        """
        pairs = Sets.from_rows(self.graph.edges[sums[: self.graph.n_edges]])
        return sums | (self.matrix(pairs).sum(axis=1) > 0)

    def singles(self, sums: np.ndarray) -> Sets:
        """Return the allowed one-node hyperedges that add to any sum in the mask ``sums``."""
        sets, matrix = self._singles
        return sets.take(sums @ matrix > 0)

    @cached_property
    def own_sums(self) -> np.ndarray:
        """For each node, the row of the sum that its one-node hyperedge alone can top up, or -1.

        That hyperedge adds to no other sum, and no other one-node hyperedge adds to that sum. A
        node's own count is the usual case.
        """
        (sets, matrix), own = self._singles, np.full(self.graph.n_nodes, -1)
        columns = np.flatnonzero(matrix.sum(axis=1) @ matrix == 1)
        own[sets.members[columns]] = matrix.indices[matrix.indptr[columns]]
        return own

    @cached_property
    def _singles(self) -> tuple[Sets, csc_array]:
        sets = self.allowed(Sets.from_rows(np.arange(self.graph.n_nodes)[:, None]))
        return sets, self.matrix(sets)

    def misfit(self, found: Hypergraph, names: Container[str] = ()) -> str | None:
        """Describe how many sums ``found`` misses and the worst of them, or return None if none.

        Args:
            names: if any are given, check only the totals with these names.
        """
        left, totals = self.left(found), list(self.totals.values())
        checked = [name in names or not names for name in self.totals]
        off = np.abs(left) * np.repeat(checked, [len(total.targets) for total in totals])
        if not off.any():
            return None
        row = thing = int(off.argmax())
        what = " and ".join(dict.fromkeys(f"{total.noun}s" for total in totals))
        while thing >= len(totals[0].targets):
            thing -= len(totals.pop(0).targets)
        target, given = self.targets[row], self.targets[row] - left[row]
        wanted = "1 or more" if self.slack[row] == _OPEN_ENDED else f"{target:g}"
        return (
            f"the result misses {np.count_nonzero(left):,} of the {len(left):,} {what}; the "
            f"{totals[0].noun} of {totals[0].place(thing)} is {wanted}, and it gives {given:g}"
        )

    def _node(self, node: int) -> str:
        return f"the node {str(self.graph.labels[node])!r}"
