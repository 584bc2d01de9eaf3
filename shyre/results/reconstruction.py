"""The result of a prediction."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from shyre import interop
from shyre.errors import ShyreError
from shyre.files import write_events, write_hypergraph
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.directed import directed_groups, undirected
from shyre.interop.exports import NodeAttributes
from shyre.results.against_cliques import AgainstCliques
from shyre.results.doubtful_edges import DoubtfulEdges, Edge
from shyre.results.estimate import Estimate
from shyre.results.notebook import summary_table
from shyre.results.outlook import Outlook


@dataclass(frozen=True, eq=False, repr=False)
class Reconstruction:
    """The hyperedges found in a graph, the most probable first, and of those the largest.

    :func:`~shyre.reconstruct` and ``Reconstructor.predict`` return one. ``len(result)`` is the
    number of its hyperedges.

    Attributes:
        hypergraph: the same as arrays, over the graph's nodes in their order. The labels of
            directed groups are pairs of a node and its role.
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
        node_attributes: by the label of a node, a dict of the data that it had in a NetworkX or
            igraph graph, and of any attributes that the model read.
        listed_once: whether a ``.txt`` file gets each group once, whatever its count. That is so if
            the weights were read unasked.
        precision: with ``answers``, the share of the hyperedges that is expected to be true, as a
            named tuple of ``mean``, ``low`` and ``high``. With times, it is of the appearances.
        precision_3plus: the same for those of three or more nodes, if there are any.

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
    node_attributes: NodeAttributes = field(default_factory=dict)
    listed_once: bool = False
    precision: Estimate | None = None
    precision_3plus: Estimate | None = None

    def __len__(self) -> int:
        return len(self.hypergraph)

    def __repr__(self) -> str:
        score = f"{self.expected_jaccard:.2f}" if self.trust_expected_jaccard else "withheld"
        expected = f"expected Jaccard {score}"
        if self.precision:
            expected = "expected precision {:.2f} ({:.2f} to {:.2f})".format(*self.precision)
        return f"<Reconstruction: {len(self):,} hyperedges, {expected}>"

    @cached_property
    def hyperedges(self) -> list[frozenset[Hashable]]:
        """A list of the hyperedges, each as a frozenset of the graph's own labels."""
        return list(map(frozenset, self._plain.groups()))

    @cached_property
    def directed(self) -> list[tuple[Any, ...]]:
        """The hyperedges with their roles, if they are directed.

        Each is a pair of frozensets, its tails and its heads, or a tuple of a line's nodes in their
        order.

        >>> import shyre
        >>> shyre.reconstruct([("a", "b")], projection="star").directed
        [(frozenset({'a'}), frozenset({'b'}))]
        """
        if self.hypergraph.ends is None:
            raise _NotJudged("only directed groups have roles; give a projection such as 'star'")
        return directed_groups(self.hypergraph)

    @property
    def probabilities(self) -> np.ndarray:
        """An array with the probability that each hyperedge is true, in the same order."""
        assert self.hypergraph.probabilities is not None
        return self.hypergraph.probabilities

    @property
    def expected_precision(self) -> float | None:
        """The ``mean`` of :attr:`precision`, or None without answers."""
        return self.precision.mean if self.precision else None

    @property
    def precision_range(self) -> tuple[float, float] | None:
        """The ``low`` and ``high`` of :attr:`precision`, or None without answers."""
        return self.precision[1:] if self.precision else None

    @property
    def counts(self) -> np.ndarray:
        """An array of how often each hyperedge occurred.

        They are all 1, unless the graph has times, or ``repeats`` or ``fractional`` weights.
        """
        return self.hypergraph.occurrences

    @property
    def known(self) -> np.ndarray:
        """An array of whether each hyperedge was given as a known group."""
        known = self.hypergraph.known
        return np.zeros(len(self), bool) if known is None else known

    @property
    def fit(self) -> dict[str, float | None]:
        """A dict of ``edges_explained``, ``weights_met`` and ``node_counts_met``.

        They say how well the result reproduces the graph.
        """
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
        """List the hyperedges that hold a node.

        Args:
            node: a label of the graph.

        Returns:
            Frozensets of labels, the most probable first.

        Raises:
            ShyreError: if the graph has no such node.
        """
        ids, by_node = self._by_node
        if node not in ids:
            raise ShyreError(f"the graph has no node {node!r}")
        return [self.hyperedges[row] for row in by_node[ids[node]].tolist()]

    def save_edges(self, path: str | PathLike[str]) -> None:
        """Write the edges that are probably false or missing, with their probabilities.

        Args:
            path: a ``.csv`` or ``.tsv`` file.

        Raises:
            ShyreError: if the result is not from a model for noisy graphs.
        """
        self._doubts().save(path)

    def save_events(self, path: str | PathLike[str]) -> None:
        """Write each appearance of a group, as rows of ``time,hyperedge,node,probability``.

        Args:
            path: a ``.csv`` or ``.tsv`` file.

        Raises:
            ShyreError: if the result has no :attr:`events`.
        """
        if self.events is None:
            raise ShyreError("only a graph with times has events, and only with a model for those")
        write_events(self.events, path)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the hyperedges, as :func:`~shyre.write_hypergraph` does.

        Args:
            path: a file whose extension names the format: ``.txt``, ``.csv``, ``.tsv``, ``.json``
                (HIF), ``.gmt`` or ``.graphml`` (two-mode).

        >>> import shyre
        >>> shyre.reconstruct([("a", "b")]).save("groups.csv")
        >>> shyre.read_hypergraph("groups.csv").groups()
        [('a', 'b')]
        """
        write_hypergraph(self.hypergraph, path, once=self.listed_once)

    def to_pandas(self) -> Any:
        """Convert the result to a table. It needs pandas.

        Returns:
            A ``DataFrame`` with a row for each hyperedge. Its columns are ``members`` (a tuple),
            ``size``, ``probability``, and any others that the result has, such as ``count``.
        """
        return interop.to_pandas(self.hypergraph)

    def to_networkx(self) -> Any:
        """Convert the result to a two-mode graph, which joins each hyperedge to its members.

        Returns:
            A ``networkx.Graph``. The graph's nodes have ``bipartite=0`` and their attributes. The
            hyperedges are the nodes ``"group 1"`` and on, with ``bipartite=1``, ``size`` and
            ``probability``.

        >>> import shyre
        >>> list(shyre.reconstruct([("a", "b")]).to_networkx().edges)
        [('a', 'group 1'), ('b', 'group 1')]
        """
        return interop.to_networkx(self.hypergraph, self.node_attributes)

    def to_xgi(self) -> Any:
        """Convert the result for XGI, which must be installed.

        Returns:
            An ``xgi.Hypergraph``. Its nodes have their attributes. Its edges are numbered in the
            result's order, and have ``probability`` and ``count``.
        """
        return interop.to_xgi(self.hypergraph, self.node_attributes)

    def to_pyg(self) -> Any:
        """Convert the result to PyG's ``hyperedge_index``.

        Returns:
            An int64 tensor with a column for each membership. The first row has the node's
            position in ``hypergraph.labels``, and the second the number of the hyperedge.

        >>> import shyre
        >>> shyre.reconstruct([("a", "b")]).to_pyg().tolist()
        [[0, 1], [0, 0]]
        """
        return interop.to_hyperedge_index(self.hypergraph)

    def to_pyg_data(self) -> Any:
        """Convert the result to PyG's ``HyperGraphData``.

        Returns:
            An object with :meth:`to_pyg` as ``edge_index``, the nodes' ``labels``, and the
            probabilities as ``hyperedge_weight``. Do not pass those to ``HypergraphConv``; see
            :class:`~shyre.transforms.AddHyperedges`.
        """
        return interop.to_hypergraph_data(self.hypergraph)

    def _repr_html_(self) -> str:
        return summary_table(self.hypergraph, repr(self).strip("<>"))

    @cached_property
    def _plain(self) -> Hypergraph:
        return undirected(self.hypergraph)

    @cached_property
    def _by_node(self) -> tuple[dict[Hashable, int], Sets]:
        labels, sets = self._plain.labels, self._plain.hyperedges
        return {label: i for i, label in enumerate(labels)}, sets.transpose(len(labels))

    def _doubts(self) -> DoubtfulEdges:
        if self.doubtful_edges is None:
            raise _NotJudged("only a model for noisy graphs judges edges; use noisy=True")
        return self.doubtful_edges


class _NotJudged(ShyreError, AttributeError):
    """Raised when a result is asked for what its model does not give, such as false edges.

    It is also an ``AttributeError``, so that ``hasattr`` and ``inspect.getmembers`` work.
    """
