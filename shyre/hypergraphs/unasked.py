"""Tests of whether weights are clearly counts or fractions, for when the user has not said so."""

import numpy as np

from shyre.hypergraphs.fractions import tolerance
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.plausible import has_whole_strength, likeliest_kind, most_multiplicity
from shyre.weights import FRACTIONAL, MULTIPLICITY, REPEATS

_FEW, _MANY, _JUDGED = 30, 300, 200_000  # edges
_TIGHT, _POINTS = 20, 10


def are_counts(graph: Graph, values: np.ndarray) -> bool:
    """Return True if the whole numbers on a graph's edges or input rows look like counts.

    Counts of groups are mostly small: 1 is about the commonest, and few reach half of the largest.
    Ratings, lengths and scores fill their range. Low counts may be absent only where nearly all
    pairs have met.

    Ratings on a scale of up to ten points may be mostly low too. So such values must be nearly all
    1, or be correlated among the edges of a node, as they are where a group adds to several of
    them.
    """
    _, times = np.unique(values, return_counts=True)
    least, most = values.min(), values.max()
    light = least == 1 and 2 * times[0] >= times.max()
    if len(values) < _FEW:
        return bool(least == 1 and times[0] == times.max() and 2 * times[0] >= len(values) - 1)
    linked = np.count_nonzero(graph.degrees)
    full = graph.n_edges > 0.4 * linked * (linked - 1) and most > 5 * np.median(values)
    if np.mean(values > (least + most) / 2) > 0.25 or not (light or full):
        return False
    if np.gcd.reduce(values.astype(np.int64)) > 1:  # such as durations, in steps of 20 seconds
        return False
    if not light:
        return _go_together(graph)
    unlike_a_scale = most > _POINTS or times[0] > 0.8 * len(values)
    return bool(unlike_a_scale or graph.ends or graph.n_edges < _MANY or _go_together(graph))


def _go_together(graph: Graph) -> bool:
    """Return True if the weights of edges that share a node are more correlated than by chance."""
    logs, degrees = np.log(np.asarray(graph.weights, float)), graph.degrees
    sums = graph.incident.sum(logs - logs.mean())
    pairs = (degrees * (degrees - 1.0)).sum() / 2  # of edges that share a node
    products = (sums @ sums) / 2 - len(logs) * logs.var()
    return bool(products > 3 * logs.var() * np.sqrt(pairs))


def are_fractions(graph: Graph) -> bool:
    """Return True if the weights sum to a whole number at nearly every node, as Newman's do.

    Only informative nodes are tested: those with an edge whose weight is not whole, and with a
    total rounding error under 0.1.
    """
    weights = np.asarray(graph.weights)
    precise = graph.incident.sum(tolerance(weights)) < 0.1
    telling = precise & (graph.incident.sum(weights % 1 > 0) > 0)
    return bool(telling.sum() >= 3 and has_whole_strength(graph)[telling].mean() >= 0.9)


def kind_of_sums(graph: Graph) -> str:
    """Return ``"fractional"``, ``"multiplicity"`` or ``"repeats"`` for weights of unstated kind.

    Counts are taken to include repeats, unless the graph is undirected, none exceeds
    :func:`most_multiplicity`, and a repeat would probably have shown. It would have if twenty or
    more edges are at that bound, or the graph has over 200,000 edges.
    """
    if graph.kind == FRACTIONAL:
        return FRACTIONAL
    if graph.ends or likeliest_kind(graph) != MULTIPLICITY:
        return REPEATS
    if graph.n_edges > _JUDGED:  # so many edges would have shown a group that recurs
        return MULTIPLICITY
    tight = np.count_nonzero(graph.weights == most_multiplicity(graph))
    return MULTIPLICITY if tight >= _TIGHT else REPEATS
