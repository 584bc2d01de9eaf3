"""Other libraries' graphs and hypergraphs, in and out. Labels stay the user's own objects."""

from shyre.interop.exports import (
    to_hyperedge_index,
    to_hypergraph_data,
    to_networkx,
    to_pandas,
    to_xgi,
)
from shyre.interop.graphs import as_graph, with_node_counts
from shyre.interop.hypergraphs import as_hypergraph

__all__ = [
    "as_graph",
    "as_hypergraph",
    "to_hyperedge_index",
    "to_hypergraph_data",
    "to_networkx",
    "to_pandas",
    "to_xgi",
    "with_node_counts",
]
