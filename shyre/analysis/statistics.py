"""The paper's descriptions of a hypergraph: ρ(n, k), four properties, and storage."""

from collections.abc import Sequence
from typing import Any, TypedDict

from shyre.hypergraphs import CLIQUE_LIMIT, Graph, Projection, Sets, maximal_cliques
from shyre.interop import as_graph, as_hypergraph
from shyre.interop.objects import is_a
from shyre.sampling.cells import cells
from shyre.scoring.metrics import ratio

_BYTES_PER_ID = 8


class RhoRow(TypedDict):
    """The chance ``rho`` that ``k`` nodes of a size-``n`` maximal clique are a hyperedge."""

    n: int
    k: int
    rho: float


def rho(hypergraph: Any, clique_limit: int = CLIQUE_LIMIT) -> list[RhoRow]:
    """Compute ρ(n, k), the chance that k nodes of a maximal clique of size n are a hyperedge.

    Args:
        hypergraph: a result, or anything that ``Reconstructor.fit`` takes.
        clique_limit: the most maximal cliques of its projection to list.

    Returns:
        A dict of ``n``, ``k`` and ``rho`` for each cell that is not zero, by ``n`` and then ``k``.

    Raises:
        LimitError: if the projection has too many maximal cliques.

    >>> rho([{1, 2}, {1}])
    [{'n': 2, 'k': 1, 'rho': 0.5}, {'n': 2, 'k': 2, 'rho': 1.0}]
    """
    hypergraph = as_hypergraph(hypergraph).distinct().compact()
    graph = hypergraph.project()
    return rho_rows(Projection(graph, maximal_cliques(graph, clique_limit)), hypergraph.hyperedges)


def rho_rows(projection: Projection, hyperedges: Sets) -> list[RhoRow]:
    """Return the rows of :func:`rho`, given a projection with its maximal cliques listed."""
    return [RhoRow(n=cell.n, k=cell.k, rho=cell.rho) for cell in cells(projection, hyperedges)]


def rho_distance(a: Sequence[RhoRow], b: Sequence[RhoRow]) -> float:
    """Measure how differently two hypergraphs' hyperedges lie within their maximal cliques.

    Args:
        a, b: two results of :func:`rho`.

    Returns:
        Their mean squared difference over all cells ``1 ≤ k ≤ n ≤ N``, where ``N`` is the largest
        ``n`` of either. It is 0 if they are the same.

    >>> rho_distance(rho([{1, 2}]), rho([{1, 2}, {1}])) == 0.5**2 / 3
    True
    """
    gaps = {(row["n"], row["k"]): row["rho"] for row in a}
    for row in b:
        gaps[row["n"], row["k"]] = gaps.get((row["n"], row["k"]), 0.0) - row["rho"]
    largest = max((n for n, _ in gaps), default=0)
    return ratio(sum(gap**2 for gap in gaps.values()), largest * (largest + 1) // 2, empty=0.0)


def properties(hypergraph: Any) -> dict[str, float]:
    """Describe a hypergraph by four numbers. Repeats and nodes in no hyperedge are left out.

    Args:
        hypergraph: a result, or anything that ``Reconstructor.fit`` takes.

    Returns:
        By name, the number of ``hyperedges``, their ``mean_size``, the standard deviation of that
        size as ``size_deviation``, and the ``mean_degree``, or hyperedges that a node is in.

    >>> properties([{1, 2, 3}, {3}])
    {'hyperedges': 2, 'mean_size': 2.0, 'size_deviation': 1.0, 'mean_degree': 1.3333333333333333}
    """
    hypergraph = as_hypergraph(hypergraph).distinct().compact()
    sizes = hypergraph.hyperedges.sizes
    return {
        "hyperedges": len(sizes),
        "mean_size": ratio(sizes.sum(), len(sizes), empty=0.0),
        "size_deviation": float(sizes.std()) if len(sizes) else 0.0,
        "mean_degree": ratio(sizes.sum(), hypergraph.n_nodes, empty=0.0),
    }


def storage(stored: Any) -> int:
    """Count the bytes that a graph or a hypergraph takes as lists of 64-bit node ids.

    Args:
        stored: a graph of shyre, NetworkX or igraph. Anything else is read as a hypergraph.

    Returns:
        Eight bytes for each end of an edge, or for each member of a distinct hyperedge.

    >>> from shyre import Hypergraph
    >>> triangle = Hypergraph.of([{1, 2, 3}])
    >>> storage(triangle), storage(triangle.project())
    (24, 48)
    """
    if (
        isinstance(stored, Graph)
        or is_a(stored, "networkx", "Graph")
        or is_a(stored, "igraph", "Graph")
    ):
        return _BYTES_PER_ID * as_graph(stored).edges.size
    return _BYTES_PER_ID * as_hypergraph(stored).distinct().hyperedges.members.size
