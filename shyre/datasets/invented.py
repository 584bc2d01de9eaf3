"""Made-up domains, which show a model of many domains more variety than the real ones have."""

import numpy as np

from shyre.datasets.split import MOST_MEMBERS
from shyre.hypergraphs import Hypergraph


def spread(low: float, high: float, rng: np.random.Generator) -> float:
    """Draw a number log-uniformly between ``low`` and ``high``."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def invented_domain(rng: np.random.Generator) -> Hypergraph:
    """Generate a hypergraph whose size, density, skew, locality and nesting are drawn at random.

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


def invented_teams(rng: np.random.Generator) -> Hypergraph:
    """Generate a hypergraph of teams, parts of teams that may add an outsider, and random pairs.

    Its many edges in no triangle make it look like a log. But unlike in a log, few of the pairs
    within its larger groups are groups themselves.
    """
    count, typical = int(spread(60, 600, rng)), spread(3, 8, rng)
    sizes = np.ceil(rng.lognormal(np.log(typical), rng.uniform(0.15, 0.5), count)).clip(3, 20)
    nodes = max(int(sizes.sum() / spread(0.8, 4, rng)), 60)
    reach, popularity = int(spread(20, nodes, rng)), rng.lognormal(0, rng.uniform(0, 1), nodes)

    def team(size: int) -> list[int]:
        near = (rng.integers(nodes) + np.arange(reach)) % nodes
        return near[np.argsort(rng.exponential(1 / popularity[near]))[:size]].tolist()

    def anyone(size: int) -> list[int]:
        return rng.choice(nodes, size, False, popularity / popularity.sum()).tolist()

    teams, joined = [team(int(size)) for size in sizes], rng.uniform(0, 0.7)
    parts = [
        rng.permutation(teams[number])[: 1 + rng.geometric(0.6)].tolist()
        + anyone(int(rng.random() < joined))
        for number in rng.integers(count, size=int(count * rng.uniform(0, 2)))
    ]
    strays = [anyone(2) for _ in range(int(count * spread(0.2, 2.5, rng)))]
    return Hypergraph.of([*teams, *parts, *strays])


def scattered_domain(nodes: int, count: int, size: float, rng: np.random.Generator) -> Hypergraph:
    """Generate ``count`` groups of about ``size`` members each, from ``nodes`` nodes.

    Members are drawn by log-normal popularity alone, so the groups seldom nest.
    """
    popularity = rng.lognormal(0, 0.8, nodes)
    sizes = np.ceil(rng.lognormal(np.log(size), 0.7, count)).clip(max=MOST_MEMBERS).astype(int)
    chances = popularity / popularity.sum()
    return Hypergraph.of(rng.choice(nodes, [k], False, chances).tolist() for k in sizes)
