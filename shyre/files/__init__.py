"""Graphs and hypergraphs in files."""

from shyre.files.reading import guess_kind, read_graph, read_hypergraph
from shyre.files.writing import check_output, write_graph, write_hypergraph

__all__ = [
    "check_output",
    "guess_kind",
    "read_graph",
    "read_hypergraph",
    "write_graph",
    "write_hypergraph",
]
