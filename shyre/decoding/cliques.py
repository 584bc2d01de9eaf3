"""Cliques that the rules allow, for when a decoder needs more sets than the candidates."""

import numpy as np

from shyre.hypergraphs import Projection, Sets

MOST_SUBSETS = 30_000
_PROBES = 200


def allowed_sizes(projection: Projection) -> np.ndarray:
    """Return a mask whose entry ``k`` says whether the rules allow a clique of ``k`` nodes.

    A rule can be any function, so this tests the first ``k`` members of some large maximal cliques.
    For a rule that looks only at sizes, that is exact.
    """
    allowed, cliques = np.ones(projection.graph.n_nodes + 2, bool), projection.cliques
    if projection.rules:
        probes = cliques.take(np.argsort(-cliques.sizes, kind="stable")[:_PROBES])
        places = np.arange(len(probes.members)) - probes.offsets[probes.owners]
        for size in range(1, probes.sizes.max(initial=0) + 1):
            parts = probes.keep_members(places < size).take(probes.sizes >= size)
            allowed[size] = projection.allows(parts).any()
    return allowed


def allowed_parts(projection: Projection, cliques: Sets) -> Sets:
    """Return subsets that the rules allow of those ``cliques`` that the rules forbid.

    Under a limit on sizes, they hold every edge of a clique that is too large.
    """
    if projection.split:  # a subset of a directed group need not be a group
        return projection.allowed(Sets.from_rows(projection.graph.edges))
    large = cliques.take(~projection.allows(cliques))
    parts, sizes = [large.subsets(MOST_SUBSETS)], np.flatnonzero(allowed_sizes(projection))
    for whole in np.unique(large.sizes):
        if (size := sizes[sizes < whole].max(initial=0)) > 1:
            rows = large.take(large.sizes == whole).members.reshape(-1, whole)
            parts.append(Sets.from_rows(rows[:, _two_runs(whole, size)].reshape(-1, size)))
    return projection.allowed(Sets.concatenate(parts))


def _two_runs(whole: int, size: int) -> np.ndarray:
    """Return subsets of ``range(whole)``, as rows of length ``size``, that cover all its pairs.

    Each row is two runs of consecutive numbers.
    """
    half = size // 2
    first, second = half * np.array(np.triu_indices(-(-whole // half), 1))[..., None]
    second = np.minimum(second, whole - (size - half))
    first = np.minimum(first, second - half)
    return np.hstack([first + np.arange(half), second + np.arange(size - half)])
