"""Noticing missing edges without knowing the truth.

Two nodes are *near twins* if they have three or more common neighbours, which are 90% of one's
other neighbours and 80% of the other's. In a clean projection that nearly always means that they
share a hyperedge, and so an edge. Each missing edge leaves a pair of near twins with none.
"""

import numpy as np
from scipy.special import bdtrc

from shyre.hypergraphs import Graph
from shyre.hypergraphs.pairs import near_pairs
from shyre.hypergraphs.triangles import triangles

_NODES = 30_000
_FEWEST, _LEAST_SHARE, _LEAST_RISE, _CHANCE = 8, 0.05, 1.5, 0.003
_LOWEST_USUAL, _UNKNOWN_USUAL = 0.015, 0.03


def parted_twins(graph: Graph) -> tuple[int, int]:
    """Count the *parted twins*, which are the nodes that have a near twin but no edge to it.

    Only the first 30,000 nodes are looked at, which in a scrambled graph are a random sample.

    Returns:
        The number of parted twins, and the number of all nodes that have a near twin.
    """
    edges = np.vstack([ends[ends[:, 0] < _NODES] for ends in (graph.edges, graph.edges[:, ::-1])])
    parted = _twinned(graph, near_pairs(graph, _NODES), adjacent=False)
    joined = _twinned(graph, edges, adjacent=True)
    return len(parted), len(np.union1d(parted, joined))


def sign_of_noise(graph: Graph, usual: float | None) -> str | None:
    """Return a phrase that says why the graph seems to miss edges, or None if it does not.

    Args:
        usual: the share of parted twins in the model's training graph, if that is known.
    """
    parted, twins = parted_twins(graph)
    usual = _UNKNOWN_USUAL if usual is None else max(usual, _LOWEST_USUAL)
    many = parted >= max(_FEWEST, twins * max(_LEAST_SHARE, _LEAST_RISE * usual))
    if not many or bdtrc(parted - 1, twins, usual) > _CHANCE:
        return None
    return f"{parted / twins:.0%} of the nodes that have a near twin are not adjacent to it"


def _twinned(graph: Graph, pairs: np.ndarray, adjacent: bool) -> np.ndarray:
    """Return the nodes ``u`` of the pairs ``(u, v)`` that are near twins with deg u ≤ deg v."""
    low, high = graph.degrees[pairs].T - adjacent
    possible = (low >= 3) & (low <= high) & (low >= 0.8 * high)
    pairs, low, high = pairs[possible], low[possible], high[possible]
    if adjacent:
        shared = graph.common_neighbours[graph.edge_ids(pairs)]
    else:
        shared = triangles(graph, pairs).shared
    return np.unique(pairs[(shared >= 3) & (shared >= 0.9 * low) & (shared >= 0.8 * high), 0])
