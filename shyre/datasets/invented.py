"""Made-up domains, which show a model of many domains more variety than the real ones have."""

import numpy as np

from shyre.datasets.split import MOST_MEMBERS
from shyre.hypergraphs import Hypergraph


def spread(low: float, high: float, rng: np.random.Generator) -> float:
    """A random number whose logarithm is uniform."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def invented_domain(rng: np.random.Generator) -> Hypergraph:
    """A hypergraph whose size, density, skew, locality and nesting are all drawn at random.

    Nodes sit in a ring, and a hyperedge draws its members by popularity from a stretch of it. Some
    hyperedges first copy members of an earlier one, so that they overlap it or lie within it.
    """

    def sometimes(chance: float, high: float) -> float:
        return rng.uniform(0, high) if rng.random() < chance else 0.0

    count, typical = int(spread(150, 1000, rng)), spread(1.5, 7, rng)
    sizes = np.ceil(rng.lognormal(np.log(typical), rng.uniform(0.3, 0.8), count))
    sizes = np.where(rng.random(count) < sometimes(0.5, 0.45), 1, sizes.clip(2, MOST_MEMBERS))
    nodes = max(int(sizes.sum() / spread(0.15, 8, rng)), 2 * MOST_MEMBERS)
    popularity = rng.lognormal(0, rng.uniform(0.3, 2), nodes)
    reach = int(spread(8, 4 * nodes, rng))
    copying, loyalty = sometimes(0.7, 0.6), rng.uniform(0.3, 1)

    groups: list[np.ndarray] = []
    for size in sizes.astype(int).tolist():
        parent = groups[rng.integers(len(groups))] if groups else np.zeros(0, int)
        copied = rng.permutation(parent)[: rng.binomial(size, loyalty) * (rng.random() < copying)]
        width = min(max(reach, 3 * size), nodes)
        centre = copied[0] if len(copied) else rng.integers(nodes)
        near = (centre + np.arange(width) - width // 2) % nodes
        order = np.argpartition(rng.exponential(1 / popularity[near]), np.arange(size))[:size]
        new = [node for node in near[order].tolist() if node not in copied]
        groups.append(np.append(copied, new)[:size].astype(int))
    return Hypergraph.of(group.tolist() for group in groups)


def scattered_domain(nodes: int, count: int, size: float, rng: np.random.Generator) -> Hypergraph:
    """Groups of about ``size`` nodes, drawn by log-normal popularity, so that they seldom nest."""
    popularity = rng.lognormal(0, 0.8, nodes)
    sizes = np.ceil(rng.lognormal(np.log(size), 0.7, count)).clip(max=MOST_MEMBERS).astype(int)
    chances = popularity / popularity.sum()
    return Hypergraph.of(rng.choice(nodes, [k], False, chances).tolist() for k in sizes)
