"""Made-up measured graphs, which the bundled model for confidences learns from."""

import numpy as np

from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.weights import CONFIDENCE

Edges = tuple[np.ndarray, np.ndarray]
"""Pairs, and the strength of the evidence for each."""


def invented_measurement(rng: np.random.Generator, probed: float = 1.0) -> tuple[Graph, Hypergraph]:
    """Generate a measured graph with confidences, and the true groups that it shows in part.

    The groups seldom overlap. The graph misses some of their pairs, and has false edges.

    Args:
        probed: the share of the nodes that were probed. A pair is seen only if one of its ends was,
            and more clearly if both were, so that a group looks like a few stars.

    Returns:
        The graph, and the groups.
    """
    groups = _groups(rng)
    parts = (_true_edges(groups, rng), _false_edges(groups, rng))
    pairs, evidence = (np.concatenate(column) for column in zip(*parts, strict=True))
    ends = (rng.random(groups.n_nodes) < probed)[pairs].sum(axis=1)
    pairs, evidence = pairs[ends > 0], (evidence * ends / 2)[ends > 0]
    floor, scale = rng.uniform(0.05, 0.5), np.exp(rng.uniform(-0.7, 2))
    confidences = floor + (1 - floor) * np.tanh(evidence / scale)
    pairs, first = np.unique(np.sort(pairs), axis=0, return_index=True)
    return Graph.from_pairs(pairs, groups.labels, confidences[first], CONFIDENCE), groups


def _groups(rng: np.random.Generator) -> Hypergraph:
    """Generate groups of consecutive node ids, with a few members swapped for nearby nodes.

    Many nodes are in no group.
    """
    sizes = 2 + rng.lognormal(rng.uniform(0, 1.3), 1, rng.integers(80, 250))
    sizes = sizes.clip(max=60).astype(int)
    members = np.arange(sizes.sum())
    borrowed = (members + rng.integers(-15, 15, len(members))) % len(members)
    members = np.where(rng.random(len(members)) < rng.uniform(0, 0.2), borrowed, members)
    nodes = int(len(members) * rng.uniform(1.2, 3))
    return Hypergraph(Sets.from_sizes(members, sizes), list(range(nodes)))


def _true_edges(groups: Hypergraph, rng: np.random.Generator) -> Edges:
    """Draw the pairs within groups that are observed, and the strength of the evidence for each.

    The strength varies at random by group and by node, and is lower in large groups.
    """
    sets, pairs = groups.hyperedges, groups.project().edges
    clarity = np.zeros(groups.n_nodes)
    by_group = rng.normal(rng.uniform(0, 2), 1, len(sets)) - np.log(sets.sizes / 4) / 2
    clarity[sets.members] = by_group[sets.owners]
    clarity += rng.normal(0, rng.uniform(0.3, 1.2), groups.n_nodes)
    evidence = clarity[pairs].mean(axis=1) + rng.logistic(0, 0.7, len(pairs))
    return pairs[evidence > 0], evidence[evidence > 0]


def _false_edges(groups: Hypergraph, rng: np.random.Generator) -> Edges:
    """Draw pairs that no group explains, and the strength of the evidence for each.

    They join nodes that are prone to false edges, neighbouring groups, or a stray node and a group.
    """
    sets, nodes = groups.hyperedges, groups.n_nodes
    usual = (sets.sizes * (sets.sizes - 1)).sum() / 3
    stickiness = rng.lognormal(0, rng.uniform(0.5, 1.3), nodes)
    count = int(usual * rng.uniform(0.1, 1.5))
    far = rng.choice(nodes, (count, 2), p=stickiness / stickiness.sum())
    starts = np.repeat(rng.choice(sets.offsets[:-1], int(usual * rng.uniform(0, 0.1)) + 1), 8)
    near = (starts[:, None] + rng.integers(-8, 12, (len(starts), 2))) % nodes
    hosts = np.repeat(rng.choice(len(sets), int(len(sets) * rng.uniform(0.2, 2))), 3)
    touched = sets.members[sets.offsets[hosts] + rng.integers(sets.sizes[hosts])]
    strays = np.repeat(rng.integers(nodes, size=len(hosts) // 3), 3)
    pairs = np.vstack([far, near, np.column_stack([touched, strays])])
    return pairs, rng.exponential(rng.uniform(0.3, 1.2), len(pairs))
