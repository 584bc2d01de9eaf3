"""What the samplers and feature sets of directed groups ask of a graph."""

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Projection
from shyre.hypergraphs.ends import Ends
from shyre.observations.periods.side_by_side import PERIOD


def ends_of(nodes: Graph | Hypergraph) -> Ends:
    """The roles in a graph that must be directed."""
    if nodes.ends is None:
        raise ShyreError("this sampler or feature set is for directed groups; give a projection")
    return nodes.ends


def counts_of(graph: Graph) -> np.ndarray:
    """Each arrow's count, or 1."""
    return np.ones(graph.n_edges, np.int64) if graph.weights is None else graph.weights


def mates(projection: Projection) -> np.ndarray:
    """For each end, a number that it shares with the other ends of its node in its period.

    The numbers follow the order of the ends, so they carry no more meaning than those do.
    """
    graph = projection.graph
    keys = ends_of(graph).nodes.astype(np.int64) << 32 | graph.node_data.get(PERIOD, 0)
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return first[numbers]
