"""Two-fold cross-validation on a measured graph, whose known groups are also those to be found.

The nodes are split into two sides. A candidate belongs to the side with most of its members, and is
scored by a model that saw only the other side's candidates and groups.
"""

from collections.abc import Callable, Hashable, Set
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from shyre.errors import ShyreError
from shyre.estimator import Reconstructor
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.observations.measured import Measurement
from shyre.observations.measured.views import mostly_within


def deal(groups: Hypergraph, seed: int) -> tuple[Set[Hashable], Set[Hashable]]:
    """Split the node labels into two random sets. Groups that share a node stay on one side."""
    groups, rng = groups.scrambled(), np.random.default_rng([seed, 13])
    held = groups.hyperedges.matrix(groups.n_nodes)
    count, piece = connected_components(held.T @ held, directed=False)
    grouped = np.unique(piece[groups.hyperedges.members])
    if len(grouped) < 2:
        raise ShyreError("the groups are all linked by shared nodes, so none can be held out")
    first = rng.random(count) < 0.5
    first[grouped] = rng.permutation(len(grouped)) % 2
    one = {label for label, chosen in zip(groups.labels, first[piece], strict=True) if chosen}
    return one, set(groups.labels) - one


def predict_side(
    side: Set[Hashable],
    graph: Graph,
    groups: Hypergraph,
    fit: Callable[[list[Measurement]], Reconstructor],
    **inputs: Any,
) -> Hypergraph:
    """Return the hyperedges found on ``side``, by a model that ``fit`` trains on the other side."""
    others = set(graph.labels) - set(side)
    theirs = mostly_within(groups.hyperedges, np.array([n in others for n in groups.labels]))
    fitted = fit([Measurement(graph, groups.take(theirs), others)])
    assert fitted.model is not None
    graph = fitted.model.preparation.observed.attached(graph, inputs, None)
    scored = fitted.model.score(graph, fitted.seed, device=fitted.schedule.device())
    labels = scored.candidates.projection.graph.labels
    own = mostly_within(scored.candidates.sets, np.array([label in side for label in labels]))
    scored = fitted.model.scored(scored.candidates.take(own), scored.probabilities[own])
    return fitted.model.decode(fitted.decoder, scored, fitted.seed)[0].hypergraph.over(graph.labels)


def union(parts: list[Hypergraph]) -> Hypergraph:
    """Join the predictions of both sides into one hypergraph, the most probable first."""
    scores = np.concatenate([np.asarray(part.probabilities) for part in parts])
    sets = Sets.concatenate([part.hyperedges for part in parts])
    return replace(parts[0], hyperedges=sets, probabilities=scores).take(
        np.argsort(-scores, kind="stable")
    )
