"""What fractional weights say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.fractions import denominators, simplification
from shyre.observations.fractional.sampler import rounding
from shyre.sampling import Candidates


@dataclass
class FractionFeatures(Features):
    """Features from fractional weights. ``Fractional`` adds them to every head.

    Over the candidate's edges, they summarise the part of the weight that it would take, whether
    that is all of it, and how far taking it would simplify the fraction. Over its nodes, they
    summarise the number of hyperedges that each shares with other nodes.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, inside = candidates.projection, candidates.edges
        graph, slack = projection.graph, projection.table(rounding)
        assert graph.weights is not None
        edges, sizes = inside.members, candidates.sets.sizes[inside.owners]
        weights, share = graph.weights[edges], 1 / (sizes - 1)
        gain, before = simplification(graph, slack, edges, sizes), projection.table(_before)[edges]
        links = columns(
            np.minimum(share / weights, 2),
            np.abs(weights - share) <= slack[edges],
            gain.clip(min=0),
            (-gain).clip(min=0),
            before % (sizes - 1) == 0,
            np.log(before),
            np.log1p(weights),
        )
        parts = [
            summarise(links, Sets(np.arange(len(edges)), inside.offsets)),
            summarise(projection.table(_strengths), candidates.sets),
        ]
        return np.column_stack([*map(flat, parts), candidates.certain])


def _before(projection: Projection) -> np.ndarray:
    assert projection.graph.weights is not None
    return denominators(projection.graph.weights, projection.table(rounding))


def _strengths(projection: Projection) -> np.ndarray:
    graph = projection.graph
    assert graph.weights is not None
    strength = graph.incident.sum(graph.weights)
    return np.log1p(columns(strength, strength / projection.cliques_of_node.sizes.clip(min=1)))
