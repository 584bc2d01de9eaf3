"""Hypergraphs as other libraries' objects."""

from collections.abc import Hashable, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph
from shyre.interop.objects import is_a

NodeAttributes = Mapping[Hashable, Mapping[Any, Any]]
"""By the label of a node, its attributes by name."""


def node_attributes(graph: Graph, source: Any) -> NodeAttributes:
    """The node data of a NetworkX or igraph ``source``, and the attributes that the graph has."""
    found: dict[Hashable, dict[Any, Any]] = {}
    if (rows := graph.node_data.get("attributes")) is not None:
        records = (dict(zip(rows.dtype.names, row, strict=True)) for row in rows.tolist())
        found = dict(zip(graph.labels, records, strict=True))
    own = source.nodes(data=True) if is_a(source, "networkx", "Graph") else ()
    if is_a(source, "igraph", "Graph"):
        own = zip(graph.labels, (node.attributes() for node in source.vs), strict=True)
    return found | {node: found.get(node, {}) | data for node, data in own if data}


def to_xgi(hypergraph: Hypergraph, attributes: NodeAttributes | None = None) -> Any:
    """An ``xgi.Hypergraph`` with edges numbered in order, and a ``probability`` and ``count``."""
    result = _library("xgi").Hypergraph()
    for label in hypergraph.labels:  # in bulk, XGI would take a tuple for a label with attributes
        result.add_node(label)
    result.set_node_attributes(dict(attributes or {}))
    values = {"count": hypergraph.occurrences.tolist()} | _values(hypergraph)
    for row, group in enumerate(hypergraph.groups()):
        result.add_edge(group, **{name: column[row] for name, column in values.items()})
    return result


def to_hyperedge_index(hypergraph: Hypergraph) -> Any:
    """PyG's int64 ``(2, memberships)`` tensor: positions in ``labels`` over hyperedge numbers."""
    import torch

    sets = hypergraph.hyperedges
    return torch.from_numpy(np.stack([sets.members, sets.owners]).astype(np.int64))


def to_hypergraph_data(hypergraph: Hypergraph) -> Any:
    """PyG's ``HyperGraphData``, with the probabilities, or ones, as ``hyperedge_weight``.

    They are no weights for ``HypergraphConv``; see :class:`~shyre.transforms.AddHyperedges`.
    """
    import torch
    from torch_geometric.data.hypergraph_data import HyperGraphData

    weights = hypergraph.columns().get("probability", np.ones(len(hypergraph)))
    return HyperGraphData(
        edge_index=to_hyperedge_index(hypergraph),
        hyperedge_weight=torch.tensor(weights, dtype=torch.float32),
        num_nodes=hypergraph.n_nodes,
        labels=list(hypergraph.labels),
    )


def to_pandas(hypergraph: Hypergraph) -> Any:
    """A table with a row for each hyperedge: its ``members`` as a tuple, ``size`` and more."""
    columns = {"members": hypergraph.groups(), "size": hypergraph.hyperedges.sizes}
    return _library("pandas").DataFrame(columns | _values(hypergraph)).rename_axis("group")


def to_networkx(hypergraph: Hypergraph, attributes: NodeAttributes | None = None) -> Any:
    """A two-mode graph: each node has ``bipartite=0``, and each hyperedge is a node with 1.

    Hyperedges are named ``"group 1"`` and so on, with a mark after it if a node has such a name.
    """
    import networkx

    result, values, labels, mark = networkx.Graph(), _values(hypergraph), set(hypergraph.labels), ""
    while any(f"group {row + 1}{mark}" in labels for row in range(len(hypergraph))):
        mark += "*"
    given = attributes or {}
    result.add_nodes_from((n, {**given.get(n, {}), "bipartite": 0}) for n in hypergraph.labels)
    for row, members in enumerate(hypergraph.groups()):
        name, own = f"group {row + 1}{mark}", {key: column[row] for key, column in values.items()}
        result.add_node(name, bipartite=1, size=len(members), **own)
        result.add_edges_from((member, name) for member in members)
    return result


def _values(hypergraph: Hypergraph) -> dict[str, list[Any]]:
    return {name: column.tolist() for name, column in hypergraph.columns().items()}


def _library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise ShyreError(f"this needs {name}: pip install {name}") from None
