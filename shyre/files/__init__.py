"""Graphs and hypergraphs in files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shyre.files.reading import (
        GRAPH_FORMATS,
        HYPERGRAPH_FORMATS,
        guess_kind,
        read_graph,
        read_hypergraph,
    )
    from shyre.files.writing import (
        check_output,
        check_room,
        write_events,
        write_graph,
        write_hypergraph,
        write_node_counts,
    )

__all__ = [
    "GRAPH_FORMATS",
    "HYPERGRAPH_FORMATS",
    "check_output",
    "check_room",
    "guess_kind",
    "read_graph",
    "read_hypergraph",
    "write_events",
    "write_graph",
    "write_hypergraph",
    "write_node_counts",
]


def __getattr__(name: str) -> Any:
    """Load readers and writers at first use, so that ``--help`` needs no Numba."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "writing" if name.startswith(("write", "check")) else "reading"
    return getattr(import_module(f"{__name__}.{module}"), name)
