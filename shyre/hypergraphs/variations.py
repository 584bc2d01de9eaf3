"""Many training hypergraphs from one."""

from dataclasses import replace

import numpy as np

from shyre.hypergraphs import Hypergraph, Sets


def subsample(hypergraph: Hypergraph, share: float, rng: np.random.Generator) -> Hypergraph:
    """A random ``share`` of the hyperedges, and at least one, over the same nodes."""
    count = max(round(share * len(hypergraph)), 1)
    return hypergraph.take(np.sort(rng.permutation(len(hypergraph))[:count]))


def overlay(hypergraph: Hypergraph, copies: int, rng: np.random.Generator) -> Hypergraph:
    """The hypergraph with altered copies of its hyperedges on top, which makes it denser.

    Each member of a copy is swapped, with even odds, for a random node within two hyperedges of it.
    A small sample of hyperedges hardly overlaps, so alone it shows a head no false maximal clique.
    """
    sets = hypergraph.hyperedges
    by_node = sets.transpose(hypergraph.n_nodes)
    layers = [sets]
    for _ in range(copies):
        walked = sets.members
        for step in (by_node, sets, by_node, sets):
            walked = step.members[step.offsets[walked] + rng.integers(step.sizes[walked])]
        members = np.where(rng.random(len(walked)) < 0.5, walked, sets.members)
        layers.append(Sets.from_sizes(members, sets.sizes))
    counts = np.tile(hypergraph.occurrences, copies + 1)
    layered = replace(hypergraph, hyperedges=Sets.concatenate(layers), counts=counts, times=None)
    return layered.distinct()
