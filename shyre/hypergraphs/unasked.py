"""Whether weights are so plainly counts or fractions that they may be read without being asked."""

import numpy as np

from shyre.hypergraphs.fractions import tolerance
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.plausible import has_whole_strength, likeliest_kind, most_multiplicity
from shyre.weights import FRACTIONAL, MULTIPLICITY, REPEATS

_FEW, _MANY, _JUDGED = 30, 300, 200_000  # edges
_TIGHT, _POINTS = 20, 10


def are_counts(graph: Graph, values: np.ndarray) -> bool:
    """Whether these whole numbers, from the graph's edges or rows, are spread as counts are.

    Counts of groups are mostly small: 1 is about the commonest, and few reach half of the largest.
    Ratings, lengths and scores fill their range. Only where nearly all pairs have met can the light
    edges be lacking.

    A scale of up to ten points may lean to its low end too. So such values must be nearly all 1, or
    go together at the nodes, as they do where a group adds to several of a node's edges.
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
    """Whether the nodes' mean weights differ by more than chance would make them."""
    logs, degrees = np.log(np.asarray(graph.weights, float)), graph.degrees
    sums = graph.incident.sum(logs - logs.mean())
    pairs = (degrees * (degrees - 1.0)).sum() / 2  # of edges that share a node
    products = (sums @ sums) / 2 - len(logs) * logs.var()
    return bool(products > 3 * logs.var() * np.sqrt(pairs))


def are_fractions(graph: Graph) -> bool:
    """Whether the weights add up to a whole number at nearly every node, as Newman's do.

    Only the nodes count at which that says something: those with a fraction, and precise enough.
    """
    weights = np.asarray(graph.weights)
    precise = graph.incident.sum(tolerance(weights)) < 0.1
    telling = precise & (graph.incident.sum(weights % 1 > 0) > 0)
    return bool(telling.sum() >= 3 and has_whole_strength(graph)[telling].mean() >= 0.9)


def kind_of_sums(graph: Graph) -> str:
    """The kind of a graph's counts or fractions, where the user has not said it.

    Counts are of every occurrence, unless they all keep the bound for distinct groups, and twenty
    or more edges would break it if one of their groups recurred.
    """
    if graph.kind == FRACTIONAL:
        return FRACTIONAL
    if graph.ends or likeliest_kind(graph) != MULTIPLICITY:
        return REPEATS
    if graph.n_edges > _JUDGED:  # so many edges would have shown a group that recurs
        return MULTIPLICITY
    tight = np.count_nonzero(graph.weights == most_multiplicity(graph))
    return MULTIPLICITY if tight >= _TIGHT else REPEATS
