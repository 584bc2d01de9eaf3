"""The motif features as they are defined, in plain Python: what the kernels are held against."""

from collections.abc import Iterable
from functools import cache
from itertools import combinations

import numpy as np

Cliques = list[set[int]]


def holding(cliques: Cliques, *nodes: int) -> Cliques:
    """The cliques that hold all the nodes."""
    return [clique for clique in cliques if clique.issuperset(nodes)]


def node_motifs(cliques: Cliques, v: int) -> list[int]:
    """Motifs 1 to 3."""
    shared = [len(a & b) > 1 for a, b in combinations(holding(cliques, v), 2)]
    return [len(holding(cliques, v)), shared.count(False), shared.count(True)]


def pair_motifs(cliques: Cliques, u: int, v: int) -> list[int]:
    """Motifs 4 to 13."""
    counts, ends = dict.fromkeys(range(4, 14), 0), {u, v}
    around = [clique for clique in cliques if clique & ends]
    for clique in around:
        counts[4 if ends <= clique else 5] += 1
    for a, b in combinations(around, 2):
        full = (ends <= a) + (ends <= b)
        apart = [7 if a & ends == b & ends else 6, 9, 11][full]
        counts[{6: 8, 7: 10, 9: 12, 11: 13}[apart] if (a & b) - ends else apart] += 1
    return list(counts.values())


def motif_features(cliques: Cliques, candidates: Iterable[tuple[int, ...]]) -> np.ndarray:
    """The 52 features, with each node and pair counted only once."""
    of_node = cache(lambda v: node_motifs(cliques, v))
    of_pair = cache(lambda pair: pair_motifs(cliques, *pair))

    def summary(rows: list[list[int]]) -> np.ndarray:
        table = np.array(rows or [[0] * 10], float)
        return np.stack([table.mean(0), table.std(0), table.min(0), table.max(0)], axis=1).ravel()

    return np.array(
        [
            [
                *summary(list(map(of_node, nodes))),
                *summary(list(map(of_pair, combinations(nodes, 2)))),
            ]
            for nodes in candidates
        ]
    )
