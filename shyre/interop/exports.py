"""Hypergraphs as other libraries' objects."""

from collections.abc import Hashable, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import ROLE, directed_groups, memberships, shape_of, undirected
from shyre.hypergraphs.ends import HEAD, LINE
from shyre.interop.objects import is_a

NodeAttributes = Mapping[Hashable, Mapping[Any, Any]]
"""By the label of a node, its attributes by name."""


def node_attributes(graph: Graph, source: Any) -> NodeAttributes:
    """Return each node's attributes, by its label.

    They are the graph's own, merged with the node data of ``source`` if that is a NetworkX or
    igraph graph.
    """
    found: dict[Hashable, dict[Any, Any]] = {}
    if (rows := graph.node_data.get("attributes")) is not None:
        records = (dict(zip(rows.dtype.names, row, strict=True)) for row in rows.tolist())
        found = dict(zip(graph.labels, records, strict=True))
    own = source.nodes(data=True) if is_a(source, "networkx", "Graph") else ()
    if is_a(source, "igraph", "Graph"):
        labels = graph.ends.labels if graph.ends else graph.labels
        own = zip(labels, (node.attributes() for node in source.vs), strict=True)
    return found | {node: found.get(node, {}) | data for node, data in own if data}


def to_xgi(hypergraph: Hypergraph, attributes: NodeAttributes | None = None) -> Any:
    """Return an ``xgi.Hypergraph`` whose edges are numbered in order.

    Each edge has its ``count`` and any other values, such as its ``probability``.

    Directed groups make a ``DiHypergraph``. There a line has its first node as its tail, and its
    order as ``path``.
    """
    plain, xgi = undirected(hypergraph), library("xgi")
    result = xgi.Hypergraph() if plain is hypergraph else xgi.DiHypergraph()
    for label in plain.labels:  # in bulk, XGI would take a tuple for a label with attributes
        result.add_node(label)
    result.set_node_attributes(dict(attributes or {}))
    values = {"count": hypergraph.occurrences.tolist()} | _values(hypergraph)
    groups = directed_groups(hypergraph)
    if shape_of(hypergraph) == LINE:
        values["path"], groups = groups, [(line[:1], line[1:]) for line in groups]
    for row, group in enumerate(groups):
        result.add_edge(group, **{name: column[row] for name, column in values.items()})
    return result


def to_hyperedge_index(hypergraph: Hypergraph) -> Any:
    """Return PyG's hyperedge index, an int64 tensor of shape ``(2, memberships)``.

    Row 0 has each member's position in ``labels``, and row 1 the number of its hyperedge.
    """
    import torch

    sets = memberships(hypergraph)[0]
    return torch.from_numpy(np.stack([sets.members, sets.owners]).astype(np.int64))


def to_hypergraph_data(hypergraph: Hypergraph) -> Any:
    """Return PyG's ``HyperGraphData``, with the probabilities, or ones, as ``hyperedge_weight``.

    They are no weights for ``HypergraphConv``; see :class:`~shyre.transforms.AddHyperedges`.
    Directed groups have ``is_head`` or ``position`` for each column of ``edge_index``.
    """
    import torch
    from torch_geometric.data.hypergraph_data import HyperGraphData

    weights = hypergraph.columns().get("probability", np.ones(len(hypergraph)))
    _, labels, places = memberships(hypergraph)
    roles = {"is_head": places[ROLE] == HEAD} if ROLE in places else places
    return HyperGraphData(
        edge_index=to_hyperedge_index(hypergraph),
        hyperedge_weight=torch.tensor(weights, dtype=torch.float32),
        num_nodes=len(labels),
        labels=list(labels),
        **{name: torch.from_numpy(column) for name, column in roles.items()},
    )


def to_pandas(hypergraph: Hypergraph) -> Any:
    """Return a data frame with a row for each hyperedge.

    Its columns are ``members`` as a tuple, ``size``, and any values such as ``probability``.

    Directed groups have ``tails`` and ``heads`` too, and the members of a line are in its order.
    """
    sets, labels, places = memberships(hypergraph)
    members = [tuple(labels[node] for node in row) for row in sets]
    columns = {"members": members, "size": sets.sizes} | _values(hypergraph)
    if ROLE in places:
        sides = directed_groups(hypergraph)
        columns |= {"tails": [each[0] for each in sides], "heads": [each[1] for each in sides]}
    return library("pandas").DataFrame(columns).rename_axis("group")


def to_networkx(hypergraph: Hypergraph, attributes: NodeAttributes | None = None) -> Any:
    """Return a bipartite NetworkX graph that joins each hyperedge to its members.

    The hypergraph's nodes have ``bipartite=0``, and each hyperedge is a node with ``bipartite=1``.

    Hyperedges are named ``"group 1"`` and so on, with ``*`` after it if a node has such a name.
    Directed groups make a ``DiGraph``, with arrows from their tails and to their heads. The edges
    of a line have its members' ``position``.
    """
    import networkx

    (sets, labels, places), values, mark = memberships(hypergraph), _values(hypergraph), ""
    result, taken = networkx.DiGraph() if ROLE in places else networkx.Graph(), set(labels)
    while any(f"group {row + 1}{mark}" in taken for row in range(len(hypergraph))):
        mark += "*"
    given, names = attributes or {}, [f"group {row + 1}{mark}" for row in range(len(sets))]
    result.add_nodes_from((n, {**given.get(n, {}), "bipartite": 0}) for n in labels)
    for row, (name, size) in enumerate(zip(names, sets.sizes.tolist(), strict=True)):
        result.add_node(name, bipartite=1, size=size, **{k: v[row] for k, v in values.items()})
    columns = {name: column.tolist() for name, column in places.items()}
    for at, (row, node) in enumerate(zip(sets.owners.tolist(), sets.members.tolist(), strict=True)):
        own, ends = (
            {name: column[at] for name, column in columns.items()},
            (labels[node], names[row]),
        )
        result.add_edge(*ends[:: -1 if own.get(ROLE) == HEAD else 1], **own)
    return result


def _values(hypergraph: Hypergraph) -> dict[str, list[Any]]:
    return {name: column.tolist() for name, column in hypergraph.columns().items()}


def library(name: str) -> Any:
    """Import an optional library, or say how to install it."""
    try:
        return import_module(name)
    except ImportError:
        raise ShyreError(f"this needs {name}: pip install {name}") from None
