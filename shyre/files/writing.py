"""Writing graphs and hypergraphs."""

import numpy as np

from shyre.files.atomic import PathLike, check_writable, write_text
from shyre.hypergraphs import Graph, Hypergraph


def check_output(path: PathLike, kind: str) -> None:
    """Refuse now an output that could not be written after long work."""
    check_writable(path)


def write_graph(graph: Graph, path: PathLike) -> None:
    """Write an edge list."""
    rows = [[graph.labels[u], graph.labels[v]] for u, v in graph.edges.tolist()]
    if graph.weights is not None:
        rows = [[*row, weight] for row, weight in zip(rows, graph.weights.tolist(), strict=True)]
    rows += [[graph.labels[node]] for node in np.flatnonzero(graph.degrees == 0)]
    write_text(path, "".join(" ".join(map(str, row)) + "\n" for row in rows))


def write_hypergraph(hypergraph: Hypergraph, path: PathLike) -> None:
    """Write one hyperedge a line."""
    rows = zip(hypergraph.groups(), hypergraph.occurrences.tolist(), strict=True)
    write_text(path, "".join((" ".join(map(str, row)) + "\n") * count for row, count in rows))
