"""Data augmentation: random variations of a training hypergraph."""

from dataclasses import replace

import numpy as np

from shyre.hypergraphs import Hypergraph, Sets
from shyre.kernels import kernel


def subsample(hypergraph: Hypergraph, share: float, rng: np.random.Generator) -> Hypergraph:
    """Return a random ``share`` of the hyperedges, and at least one, over the same nodes."""
    count = max(round(share * len(hypergraph)), 1)
    return hypergraph.take(np.sort(rng.permutation(len(hypergraph))[:count]))


def overlay(hypergraph: Hypergraph, copies: int, rng: np.random.Generator) -> Hypergraph:
    """Return a denser hypergraph: this one plus ``copies`` altered copies of each hyperedge.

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


def rewire(hypergraph: Hypergraph, rate: float, rng: np.random.Generator) -> Hypergraph:
    """Return the hypergraph after random swaps, in which two overlapping hyperedges trade a node.

    About ``rate`` swaps are tried for each hyperedge.

    Sizes, degrees and most locality stay, but the overlaps are new. Hyperedges that become equal
    are merged.
    """
    sets = hypergraph.hyperedges
    members = sets.members.copy()
    places = Sets(members, np.arange(len(members) + 1)).transpose(hypergraph.n_nodes)
    draws = rng.random((round(rate * len(sets)), 5))
    _swap(members, sets.offsets, sets.owners, places.members.copy(), places.offsets, draws)
    return replace(hypergraph, hyperedges=Sets.from_sizes(members, sets.sizes)).distinct()


@kernel
def _swap(
    members: np.ndarray,
    offsets: np.ndarray,
    owners: np.ndarray,
    places: np.ndarray,
    slots: np.ndarray,
    draws: np.ndarray,
) -> None:
    """Try one swap of members in place for each row of the random numbers ``draws``.

    ``places[slots[v]:slots[v + 1]]`` are the positions of node ``v`` in ``members``.
    """
    for draw in draws:
        first = int(draw[0] * (len(offsets) - 1))
        shared = members[_pick(offsets, first, draw[1])]
        second = owners[places[_pick(slots, shared, draw[2])]]
        i, j = _pick(offsets, first, draw[3]), _pick(offsets, second, draw[4])
        u, v = members[i], members[j]
        if _position(members, offsets, second, u) < 0 and _position(members, offsets, first, v) < 0:
            members[i], members[j] = v, u
            places[_position(places, slots, u, i)] = j
            places[_position(places, slots, v, j)] = i


@kernel
def _pick(offsets: np.ndarray, row: int, draw: float) -> int:
    return offsets[row] + int(draw * (offsets[row + 1] - offsets[row]))


@kernel
def _position(values: np.ndarray, offsets: np.ndarray, row: int, value: int) -> int:
    for i in range(offsets[row], offsets[row + 1]):
        if values[i] == value:
            return i
    return -1
