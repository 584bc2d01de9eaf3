"""What the samplers and feature sets of directed groups ask of a graph."""

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Projection
from shyre.hypergraphs.ends import Ends
from shyre.observations.periods.side_by_side import PERIOD


def ends_of(nodes: Graph | Hypergraph) -> Ends:
    """Return the node and role of each end of a directed graph. Refuse an undirected one."""
    if nodes.ends is None:
        raise ShyreError("this sampler or feature set is for directed groups; give a projection")
    return nodes.ends


def counts_of(graph: Graph) -> np.ndarray:
    """Return each arrow's count, or ones if the graph has no weights."""
    return np.ones(graph.n_edges, np.int64) if graph.weights is None else graph.weights


def mates(projection: Projection) -> np.ndarray:
    """Return an id for each end, which is equal for all the ends of one node in one period.

    The id is that of the first such end, so it carries no more meaning than the ends' ids do.
    """
    graph = projection.graph
    keys = ends_of(graph).nodes.astype(np.int64) << 32 | graph.node_data.get(PERIOD, 0)
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return first[numbers]
