"""Checks of a graph's weights, and of how a result meets them. They need no truth."""

import numpy as np

from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.uniqueness import is_only_fit
from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.fractions import tolerance
from shyre.hypergraphs.plausible import has_whole_strength, least_node_counts, too_heavy
from shyre.progress import log, stage
from shyre.weights import FRACTIONAL, MULTIPLICITY, SUMS


def check_fit(graph: Graph, found: Hypergraph, kind: str | None) -> bool | None:
    """Check that ``found`` gives the graph's weights and node counts, and warn if it does not.

    Returns:
        Whether it is the only hypergraph that does, or None if it does not or that is not known.
    """
    if kind is None or kind not in SUMS:
        return None
    demands = Demands(graph, repeats=kind != MULTIPLICITY)
    with stage("decode"):
        if misfit := demands.misfit(found):
            if graph.ends is None and (cause := contradiction(graph, kind)):
                misfit = (
                    f"no hypergraph fits, as {cause}; the result is the best fit that was found"
                )
            log.warning(misfit)
            return None
        only = None if graph.ends else is_only_fit(demands, found)  # it knows only cliques
    if only:
        aside = ", single nodes aside" if graph.node_counts is None else " and counts"
        log.info(f"this is the only hypergraph with these weights{aside}")
    return only


def contradiction(graph: Graph, kind: str) -> str | None:
    """Return a phrase that names an edge or node whose weight or count no hypergraph can give.

    Only simple bounds are tested, so None does not prove that a hypergraph fits.
    """
    weights, counts = graph.weights, graph.node_counts
    assert weights is not None

    def node(wrong: np.ndarray) -> tuple[int, str]:
        return int(wrong.argmax()), f"the node {str(graph.labels[int(wrong.argmax())])!r}"

    if kind == MULTIPLICITY and (heavy := too_heavy(graph)):
        return f"{heavy} (if groups recur, use --weights repeats)"
    if kind == FRACTIONAL:
        least = 1 / (graph.common_neighbours + 1)
        if (light := weights + tolerance(weights) < least).any():
            edge = light.argmax()
            return (
                f"{graph.edge_name(edge)} has weight {weights[edge]:g}, but any hyperedge on it "
                f"gives at least {least[edge]:g}"
            )
        if (broken := ~has_whole_strength(graph)).any():
            at, name = node(broken)
            total = graph.incident.sum(weights)[at]
            return f"the weights at {name} add up to {total:g}, and not to a whole number"
    if counts is not None and (low := counts < (least := least_node_counts(graph))).any():
        at, name = node(low)
        return f"{name} has the count {counts[at]:,}, but its weights need {int(least[at]):,}"
    if counts is not None and kind == MULTIPLICITY:
        most = 1 + graph.incident.sum(weights)
        if (counts > most).any():
            at, name = node(counts > most)
            return f"{name} has the count {counts[at]:,}, but its weights allow {int(most[at]):,}"
    return None


def positive_weights(graph: Graph, name: str, whole: bool = False) -> np.ndarray:
    """Return a query's edge weights. Raise a ``ShyreError`` if they are absent or not positive.

    Args:
        name: what the error calls them, such as ``"multiplicities"``.
        whole: whether they must be whole numbers.
    """
    if graph.weights is None and graph.n_edges:
        raise ShyreError(f"this model was trained with {name}, but the graph has no edge weights")
    weights = np.ones(0) if graph.weights is None else graph.weights
    wrong = ~np.isfinite(weights) | (weights <= 0) | (whole & (weights % 1 != 0))
    if wrong.any():
        edge, rule = wrong.argmax(), "a whole number from 1" if whole else "over 0"
        raise ShyreError(f"{graph.edge_name(edge)} has weight {weights[edge]:g}, not {rule}")
    return weights.astype(np.int64 if whole else np.float64)
