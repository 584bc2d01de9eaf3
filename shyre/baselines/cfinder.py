"""CFinder (Palla, Derényi, Farkas and Vicsek 2005): communities by k-clique percolation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Sets
from shyre.kernels import long_kernel
from shyre.progress import log
from shyre.scoring.metrics import jaccard

_STEP = 256


@dataclass
class CFinder(Baseline):
    """Each k-clique community is a hyperedge.

    ``k`` is the size, between two quantiles of the training hyperedges' sizes and at least 2,
    whose communities have the best Jaccard score on the training hypergraph.
    """

    name = "cfinder"
    needs_training = True

    low_quantile: float = 0.1
    high_quantile: float = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(0, 1, "low_quantile")
        self.require_number(self.low_quantile, 1, "high_quantile")

    def hyperedges(self, task: Task) -> Sets:
        k = self._choose_k(task)
        log.info(f"cfinder chose k = {k} on the training hypergraph")
        return percolate(task.projection().cliques, k, task.check_time)

    def _choose_k(self, task: Task) -> int:
        assert task.train is not None
        truth = task.train.hyperedges
        bounds = np.quantile(truth.sizes, [self.low_quantile, self.high_quantile], method="nearest")
        low, high = np.maximum(bounds, 2).tolist()
        if low == high:
            return low
        cliques = task.projection(task.train.project()).cliques

        def score(k: int) -> float:
            found = percolate(cliques, k, task.check_time)
            return jaccard(found.isin(truth).sum(), len(found), len(truth))

        return max(range(low, high + 1), key=score)


def percolate(cliques: Sets, k: int, check_time: Callable[[], None]) -> Sets:
    """Return the k-clique communities, given the maximal cliques.

    A community is the union of maximal cliques of ``k`` or more nodes that are connected by sharing
    ``k − 1`` nodes.
    """
    cliques = cliques.take(cliques.sizes >= k)
    degrees = np.bincount(cliques.members)
    by_rarity = np.argsort(degrees, kind="stable")
    ranked = cliques.relabel(np.argsort(by_rarity))
    holders = ranked.transpose(len(degrees))
    index = (ranked.members, ranked.offsets, holders.members, holders.offsets, holders.sizes.copy())
    roots, queue = np.full(len(cliques), -1), np.empty(len(cliques), np.int64)
    state = (roots, queue, np.zeros(2, np.int64), np.full(len(degrees), -1), roots.copy())
    for start in range(0, len(cliques), _STEP):
        _search(start, min(start + _STEP, len(cliques)), k, *index, *state)
        check_time()
    order = np.argsort(roots[cliques.owners], kind="stable")
    sizes = np.bincount(roots[cliques.owners])
    return Sets.from_sizes(cliques.members[order], sizes[sizes > 0]).unique()[0]


@long_kernel
def _search(
    start: int,
    stop: int,
    k: int,
    members: np.ndarray,
    offsets: np.ndarray,
    holders: np.ndarray,
    holder_offsets: np.ndarray,
    n_holders: np.ndarray,
    roots: np.ndarray,
    queue: np.ndarray,
    cursors: np.ndarray,
    node_marks: np.ndarray,
    clique_marks: np.ndarray,
) -> None:
    """Continue a breadth-first search that writes each clique's community to ``roots``.

    Cliques that were reached leave the nodes' lists, so a dense graph's lists soon run empty.
    """
    queued, root = cursors[0], cursors[1]
    for turn in range(start, stop):
        if turn == queued:
            while roots[root] >= 0:
                root += 1
            roots[root], queue[queued] = root, root
            queued += 1
        clique = queue[turn]
        for i in range(offsets[clique], offsets[clique + 1]):
            node_marks[members[i]] = clique
        # Any k - 1 of its nodes include one that is not among the k - 2 commonest.
        for i in range(offsets[clique], offsets[clique + 1] - (k - 2)):
            base, kept = holder_offsets[members[i]], 0
            for slot in range(base, base + n_holders[members[i]]):
                other = holders[slot]
                if roots[other] < 0 and clique_marks[other] != clique:
                    clique_marks[other] = clique
                    shared = 0
                    for j in range(offsets[other], offsets[other + 1]):
                        shared += node_marks[members[j]] == clique
                    if shared >= k - 1:
                        roots[other], queue[queued] = root, other
                        queued += 1
                if roots[other] < 0:
                    holders[base + kept] = other
                    kept += 1
            n_holders[members[i]] = kept
    cursors[0], cursors[1] = queued, root
