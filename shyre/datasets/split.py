"""Splitting one hypergraph into a training half and a query half, as the paper does."""

from dataclasses import replace

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.directed import renamed
from shyre.hypergraphs.times import in_order

MOST_HYPEREDGES, MOST_MEMBERS = 2000, 40


def split(
    hypergraph: Hypergraph, by: str = "random", seed: int = 0, fraction: float = 0.5
) -> tuple[Hypergraph, Hypergraph]:
    """Split a hypergraph into a training part and a query, and return them in that order.

    The nodes of each part are numbered anew at random.

    Args:
        by: ``"random"`` divides the distinct hyperedges at random. ``"time"`` cuts the occurrences
            at a moment, so a hyperedge that recurs can be on both sides.
        fraction: the share that goes to training.
    """
    if not 0 < fraction < 1:
        raise ShyreError(f"the training fraction must lie between 0 and 1, not {fraction}")
    rng = np.random.default_rng(seed)
    if by == "random":
        hypergraph = hypergraph.distinct()
        first = rng.permutation(len(hypergraph)) < round(fraction * len(hypergraph))
    elif by != "time":
        raise ShyreError(f"a split is by 'random' or 'time', not {by!r}")
    elif hypergraph.times is None or not len(hypergraph):
        raise ShyreError("the hypergraph has no times, so it can only be split at random")
    else:
        times = in_order(hypergraph.times)[1]
        moment = np.quantile(times, fraction, method="lower")
        first = times <= moment if moment < times.max() else times < moment
    if first.all() or not first.any():
        raise ShyreError(f"splitting by {by} leaves one side without hyperedges")
    return _renumbered(hypergraph.take(first), rng), _renumbered(hypergraph.take(~first), rng)


def trimmed(hypergraph: Hypergraph, halves: int = 1) -> Hypergraph:
    """Return a fixed random sample of the distinct hyperedges, at the size that the corpus uses.

    It has at most ``2000 * halves`` hyperedges, each of at most 40 nodes.
    """
    hypergraph = hypergraph.distinct()
    small = np.flatnonzero(hypergraph.hyperedges.sizes <= MOST_MEMBERS)
    kept = np.random.default_rng(0).permutation(small)[: halves * MOST_HYPEREDGES]
    return hypergraph.take(np.sort(kept)).compact()


def _renumbered(hypergraph: Hypergraph, rng: np.random.Generator) -> Hypergraph:
    part = hypergraph.compact()
    if ends := part.ends:
        numbers = map(str, rng.permutation(len(ends.labels)))
        return renamed(part, dict(zip(ends.labels, numbers, strict=True)).__getitem__)
    hyperedges = part.hyperedges.relabel(rng.permutation(part.n_nodes))
    return replace(part, hyperedges=hyperedges, labels=list(map(str, range(part.n_nodes))))
