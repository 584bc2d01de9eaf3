"""Measures of the whole graph, by which a model of many domains tells which one it is in.

A graph's *texture* is what its cliques, degrees and weights look like, whatever its size.
"""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features
from shyre.hypergraphs import Projection
from shyre.hypergraphs.fractions import denominators, tolerance
from shyre.sampling import Candidates
from shyre.weights import FRACTIONAL


@dataclass
class TextureFeatures(Features):
    """Statistics of the whole graph, the same for every candidate.

    They are :func:`clique_texture`, and :func:`weight_texture` if the graph has weights. None of
    them grows with the size of the graph.
    """

    OF_CLIQUES = OF_GRAPH = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        return np.tile(candidates.projection.table(_texture), (len(candidates), 1))


def clique_texture(projection: Projection) -> list[float]:
    """Return twelve statistics of how the edges lie in cliques, and how the degrees are spread."""
    graph, on_edge = projection.graph, projection.cliques_on_edge
    degrees, shared = graph.degrees, graph.common_neighbours
    sizes, low = projection.cliques.sizes, degrees[graph.edges].min(axis=1)
    linked, closed = degrees > 0, graph.incident.sum(shared) == degrees * (degrees - 1)
    return [
        *_moments(np.log(degrees[linked])),
        *_moments(np.log(sizes[sizes > 1] - 1)),
        _mean(np.log(on_edge)),
        (sizes > 1).sum() / max(graph.n_edges, 1),
        _mean(shared == 0),
        _mean((on_edge == 1) & (shared > 0)),
        _mean(degrees[linked] == 1),
        _mean(closed[degrees > 1]),  # nodes whose neighbours are all adjacent
        *_moments(shared[low > 1] / (low[low > 1] - 1)),
    ]


def weight_texture(projection: Projection) -> list[float]:
    """Return eight statistics of how heavy the edges are, and how often a node's edges tie."""
    graph = projection.graph
    weights, slots = np.asarray(graph.weights, float), graph.incident
    levels = np.unique(weights)
    ends = np.repeat(np.arange(graph.n_nodes) * len(levels), graph.degrees)
    ends += levels.searchsorted(weights).astype(np.int32)[slots.members]
    ends.sort()  # by node, and then by weight
    same, tied = ends[1:] == ends[:-1], np.zeros(len(ends), bool)
    tied[1:] |= same
    tied[:-1] |= same
    fractional = graph.kind == FRACTIONAL
    return [
        _mean(weights <= 1),
        _mean(denominators(weights, tolerance(weights)) == 1 if fractional else weights == 2),
        *_moments(np.log1p(weights)),
        _mean(np.log1p(weights[graph.common_neighbours == 0])),
        _mean(tied),
        _mean(tied[(levels > 3)[ends % len(levels)]]),
        _mean(weights > graph.shared_weight),
    ]


def _texture(projection: Projection) -> np.ndarray:
    weighted = [] if projection.graph.weights is None else weight_texture(projection)
    return np.array([*clique_texture(projection), *weighted], np.float32)


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if len(values) else 0.0


def _moments(values: np.ndarray) -> tuple[float, float]:
    return _mean(values), float(values.std()) if len(values) else 0.0
