"""Bounds that the weights of any projection obey, and what they tell about a graph's weights."""

import numpy as np

from shyre.hypergraphs.fractions import tolerance
from shyre.hypergraphs.graph import Graph
from shyre.weights import CONFIDENCE, FRACTIONAL, MULTIPLICITY, REPEATS

_USUAL = 0.8
_SATURATED = 25
_JUDGED_WHOLE = 200_000
_STRING_SCALE = (100, 1000)


def likeliest_kind(graph: Graph) -> str:
    """Guess the kind of a graph's positive weights from their values.

    Weights that are not all whole are ``"fractional"`` if they sum to a whole number at over 80% of
    the nodes with edges, and otherwise ``"confidence"``. Whole weights that vary between 100 and
    1,000 are ``"confidence"`` too. Others are ``"multiplicity"`` if none exceeds
    :func:`most_multiplicity`, and otherwise ``"repeats"``. In a large graph, that bound is checked
    on a sample of the edges.
    """
    weights = graph.weights
    assert weights is not None
    if (np.floor(weights) != weights).any():
        whole = has_whole_strength(graph)[graph.degrees > 0]
        return FRACTIONAL if whole.mean() > _USUAL else CONFIDENCE
    if (
        _STRING_SCALE[0]
        <= weights.min(initial=_STRING_SCALE[1])
        < weights.max(initial=0)
        <= _STRING_SCALE[1]
    ):
        return CONFIDENCE
    counted = Graph(graph.edges, graph.labels, weights.clip(max=2**40).astype(np.int64))
    if graph.n_edges <= _JUDGED_WHOLE:
        return MULTIPLICITY if (weights <= most_multiplicity(counted)).all() else REPEATS
    heavy = np.flatnonzero(weights > 1)  # a count of 1 is always possible
    sample = np.append(heavy[:: len(heavy) // 200 + 1], weights.argmax())
    return MULTIPLICITY if (weights[sample] <= _most_at(counted, sample)).all() else REPEATS


def _most_at(graph: Graph, chosen: np.ndarray) -> np.ndarray:
    """Return :func:`most_multiplicity` of the ``chosen`` edges, without counting all triangles."""
    from scipy.sparse import csr_array

    is_end = np.bincount(graph.edges[chosen].ravel(), minlength=graph.n_nodes) > 0
    near = np.flatnonzero(is_end.take(graph.edges).view(np.uint16))
    half = csr_array((np.asarray(graph.weights)[near], graph.edges[near].T), (graph.n_nodes,) * 2)
    one, other = ((half + half.T)[ends] for ends in graph.edges[chosen].T)
    shared = one.minimum(other)
    return np.minimum(2.0 ** np.minimum(np.diff(shared.indptr), 64), 1 + shared.sum(axis=1))


def about_a_cut(least: int) -> str:
    """Return the warning for a graph whose smallest count, ``least``, is 2 or more."""
    return (
        f"the least count on an edge is {least:,}, so the graph seems to be cut to its heavier "
        "edges: groups that occurred less often are lost, and others may be in pieces; no fit and "
        "no expected score are claimed; if you can, export the graph with all its edges"
    )


def is_saturated(graph: Graph) -> bool:
    """Return True if the graph is so dense that countless hypergraphs would give its counts.

    That holds if the endpoints of most edges share at least 25 neighbours and 75% of the lower
    degree, and those edges have at least 25 different counts.
    """
    counts = graph.multiplicities
    if counts is None or graph.degrees.max(initial=0) < _SATURATED or counts.max() < _SATURATED:
        return False
    shared, least = graph.common_neighbours, graph.degrees[graph.edges].min(axis=1)
    dense = (shared >= _SATURATED) & (shared >= 0.75 * least)
    return bool(dense.mean() > 0.5 and len(np.unique(counts[dense])) >= _SATURATED)


def most_multiplicity(graph: Graph) -> np.ndarray:
    """Return, for each edge, an upper bound on the number of distinct hyperedges on it.

    Each clique on an edge is its pair plus a different subset of its ``c`` common neighbours, so
    there are at most ``2^c``. There are also at most ``1 + graph.shared_weight``.
    """
    return np.minimum(2 ** np.minimum(graph.common_neighbours, 64), 1 + graph.shared_weight)


def too_heavy(graph: Graph) -> str | None:
    """Describe the edge whose weight is furthest over :func:`most_multiplicity`, or return None."""
    weights, most = graph.weights, most_multiplicity(graph)
    if weights is None or (weights <= most).all():
        return None
    edge = (weights - most).argmax()
    return (
        f"{graph.edge_name(edge)} has weight {weights[edge]:,}, but distinct hyperedges can "
        f"give it at most {int(most[edge]):,}"
    )


def least_node_counts(graph: Graph) -> np.ndarray:
    """Return a lower bound on each node's number of hyperedges, from the weights of its edges."""
    assert graph.weights is not None
    if graph.kind == FRACTIONAL:
        return np.ceil(graph.incident.sum(graph.weights - tolerance(graph.weights)))
    least = np.zeros(graph.n_nodes)
    np.maximum.at(least, graph.edges, graph.weights[:, None])
    return least


def has_whole_strength(graph: Graph) -> np.ndarray:
    """Return, for each node, whether its edges' weights sum to a whole number, up to rounding.

    True fractional weights do, since each hyperedge adds a total of 1 at each of its members.
    """
    assert graph.weights is not None
    strength = graph.incident.sum(graph.weights)
    return np.abs(strength - np.rint(strength)) <= graph.incident.sum(tolerance(graph.weights))
