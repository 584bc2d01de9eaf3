"""The result of a prediction."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from shyre import interop
from shyre.errors import ShyreError
from shyre.files import write_events, write_hypergraph
from shyre.hypergraphs import Hypergraph, Sets
from shyre.results.against_cliques import AgainstCliques
from shyre.results.doubtful_edges import DoubtfulEdges, Edge
from shyre.results.notebook import summary_table
from shyre.results.outlook import Outlook


@dataclass(frozen=True, eq=False, repr=False)
class Reconstruction:
    """The hyperedges found in a graph, the most probable first, and of those the largest.

    Attributes:
        hypergraph: the same as arrays, over the graph's nodes in their order.
        expected_jaccard: the score that the model expects of itself. It holds as far as the graph
            is like the training graph, and is NaN where it is withheld.
        edges_explained: the share of the graph's edges that lie in some hyperedge.
        weights_met: with weights that add up, the share of edges whose weight is met.
        trust_expected_jaccard: false if it is withheld: if the graph seems noisy and the model is
            for clean ones, or if the model is bundled or of many domains and fewer than 20 known
            groups back it.
        doubtful_edges: from a model for noisy graphs, what :attr:`false_edges` and
            :attr:`missing_edges` list.
        against_cliques: from a model for clean graphs, how it differs from the maximal cliques.
        node_counts_met: with node counts, the share of them that is met.
        only_fit: whether no other hypergraph meets the weights, if that could be settled. Without
            node counts, single nodes are left aside.
        outlook: from a model for clean graphs, the ``kind`` of graph that this seems to be, and
            whether it holds ``little_trace`` of its groups of three or more.
        events: from a graph with times, each appearance of a group, in the order of its ``times``.
            The groups then have the columns ``count``, ``first`` and ``last``, and the scores above
            are of the appearances.
        least_weight: the least count on an edge, if it is 2 or more. The graph then seems to be cut
            to its heavier edges, so the expected score and the fit to the weights are withheld.

    >>> import shyre
    >>> result = shyre.reconstruct([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")])
    >>> sorted(map(sorted, result.groups_of("c"))), result.edges_explained
    ([['a', 'b', 'c'], ['c', 'd']], 1.0)
    """

    hypergraph: Hypergraph
    expected_jaccard: float
    edges_explained: float
    weights_met: float | None = None
    trust_expected_jaccard: bool = True
    doubtful_edges: DoubtfulEdges | None = None
    against_cliques: AgainstCliques | None = None
    node_counts_met: float | None = None
    only_fit: bool | None = None
    outlook: Outlook | None = None
    events: Hypergraph | None = None
    least_weight: int | None = None

    def __len__(self) -> int:
        return len(self.hypergraph)

    def __repr__(self) -> str:
        score = f"{self.expected_jaccard:.2f}" if self.trust_expected_jaccard else "withheld"
        expected = f"expected Jaccard {score}"
        return f"<Reconstruction: {len(self):,} hyperedges, {expected}>"

    @cached_property
    def hyperedges(self) -> list[frozenset[Hashable]]:
        """Each as a frozenset of the graph's own labels."""
        return list(map(frozenset, self.hypergraph.groups()))

    @property
    def probabilities(self) -> np.ndarray:
        """For each hyperedge, the probability that it is true."""
        assert self.hypergraph.probabilities is not None
        return self.hypergraph.probabilities

    @property
    def counts(self) -> np.ndarray:
        """How often each occurred: ones, but with times, ``repeats`` or ``fractional`` weights."""
        return self.hypergraph.occurrences

    @property
    def known(self) -> np.ndarray:
        """Whether each was given as a known group."""
        known = self.hypergraph.known
        return np.zeros(len(self), bool) if known is None else known

    @property
    def fit(self) -> dict[str, float | None]:
        """``edges_explained``, ``weights_met`` and ``node_counts_met``, under those names."""
        names = ("edges_explained", "weights_met", "node_counts_met")
        return {name: getattr(self, name) for name in names}

    @property
    def false_edges(self) -> list[Edge]:
        """``(u, v, probability)`` for the edges that are probably false, the surest first."""
        return self._doubts().listed(seen=True)

    @property
    def missing_edges(self) -> list[Edge]:
        """``(u, v, probability)`` for the edges that are probably missing, the surest first."""
        return self._doubts().listed(seen=False)

    def groups_of(self, node: Hashable) -> list[frozenset[Hashable]]:
        """The hyperedges that hold a node, in the result's order."""
        ids, by_node = self._by_node
        if node not in ids:
            raise ShyreError(f"the graph has no node {node!r}")
        return [self.hyperedges[row] for row in by_node[ids[node]].tolist()]

    def save_edges(self, path: str | PathLike[str]) -> None:
        """Write the false and the missing edges as ``.csv`` or ``.tsv``."""
        self._doubts().save(path)

    def save_events(self, path: str | PathLike[str]) -> None:
        """Write rows of ``time,hyperedge,node,probability`` as ``.csv`` or ``.tsv``."""
        if self.events is None:
            raise ShyreError("only a graph with times has events, and only with a model for those")
        write_events(self.events, path)

    def save(self, path: str | PathLike[str]) -> None:
        """Write in the format that the extension names.

        That is ``.txt``, ``.csv``, ``.tsv``, ``.json`` (HIF), ``.gmt`` or ``.graphml`` (two-mode).
        """
        write_hypergraph(self.hypergraph, path)

    def to_pandas(self) -> Any:
        """A row for each hyperedge: ``members``, ``size`` and ``probability``. It needs pandas."""
        return interop.to_pandas(self.hypergraph)

    def to_networkx(self) -> Any:
        """A two-mode graph. Hyperedges are the nodes ``"group 1"`` and on, with ``bipartite=1``."""
        return interop.to_networkx(self.hypergraph)

    def to_xgi(self) -> Any:
        """An ``xgi.Hypergraph`` whose edges have ``probability`` and ``count``. It needs XGI."""
        return interop.to_xgi(self.hypergraph)

    def to_pyg(self) -> Any:
        """PyG's ``hyperedge_index``: positions in ``hypergraph.labels`` over hyperedge numbers."""
        return interop.to_hyperedge_index(self.hypergraph)

    def to_pyg_data(self) -> Any:
        """PyG's ``HyperGraphData``: that index, ``labels``, and ``hyperedge_weight``."""
        return interop.to_hypergraph_data(self.hypergraph)

    def _repr_html_(self) -> str:
        return summary_table(self.hypergraph, repr(self).strip("<>"))

    @cached_property
    def _by_node(self) -> tuple[dict[Hashable, int], Sets]:
        labels, sets = self.hypergraph.labels, self.hypergraph.hyperedges
        return {label: i for i, label in enumerate(labels)}, sets.transpose(len(labels))

    def _doubts(self) -> DoubtfulEdges:
        if self.doubtful_edges is None:
            raise _NotJudged("only a model for noisy graphs judges edges; use noisy=True")
        return self.doubtful_edges


class _NotJudged(ShyreError, AttributeError):
    """Also an ``AttributeError``, so that ``hasattr`` and ``inspect.getmembers`` work."""
