"""Whether a graph looks like those that a model was trained on."""

import numpy as np

from shyre.hypergraphs import Graph, Projection

_CLIQUES = "typical number of maximal cliques on an edge"


def profile(projection: Projection) -> dict[str, float]:
    """Return four positive measures of a graph, by name, that do not depend on its size."""
    graph = projection.graph
    if not graph.n_edges:
        return {}
    sizes = projection.cliques.sizes
    return {
        "mean degree": float(graph.degrees[graph.degrees > 0].mean()),
        "mean size of a maximal clique": float(sizes[sizes > 1].mean()),
        _CLIQUES: float(np.exp(np.log(projection.cliques_on_edge).mean())),
        "share of edges in a triangle": max(float((graph.common_neighbours > 0).mean()), 0.01),
    }


def differences(query: dict[str, float], training: dict[str, float]) -> list[str]:
    """Compare two profiles, and return a phrase for each measure that differs over threefold.

    The number of cliques on an edge swings widely within one domain, so it may differ tenfold.
    """
    return [
        f"its {name} is {query[name]:.3g}, against {usual:.3g}"
        for name, usual in training.items()
        if name in query
        and max(query[name] / usual, usual / query[name]) > (10 if name == _CLIQUES else 3)
    ]


def is_two_mode(graph: Graph) -> bool:
    """Return whether the graph is bipartite, with 6 or more edges and a degree of 3 or more."""
    if graph.n_edges < 6 or graph.degrees.max() < 3 or graph.common_neighbours.any():
        return False
    # Each node has two copies, and each edge joins unlike copies. Only an odd cycle links the two.
    (u, v), n = graph.edges.T, graph.n_nodes
    links = np.column_stack([np.append(u, v), np.append(v, u) + n])
    piece = Graph.from_pairs(links, range(2 * n)).components()
    return bool((piece[:n] != piece[n:]).all())
