"""The paper's sampler: spend a budget on the cells that yield the most new hyperedges."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Self

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Projection, Sets
from shyre.sampling.base import Sampler
from shyre.sampling.cells import Cell, cell_size, cells, draw_subsets

_QUERY_HEADROOM = 3


def greedy_order(found: list[Cell], n_hyperedges: int) -> Iterator[tuple[Cell, int]]:
    """Yield the cells in Algorithm 1's order, each with the number of hyperedges that it adds.

    A cell's yield only falls as others are taken, so it is recomputed only when it comes up.
    """
    taken = np.zeros(n_hyperedges, bool)
    queue = [(-cell.rho, position) for position, cell in enumerate(found)]
    heapq.heapify(queue)
    while queue:
        promised, position = heapq.heappop(queue)
        cell = found[position]
        gain = int((~taken[cell.hyperedges]).sum())
        if gain / cell.size == -promised:
            taken[cell.hyperedges] = True
            yield cell, gain
        elif gain:
            heapq.heappush(queue, (-gain / cell.size, position))


def choose_budget(order: list[tuple[Cell, int]], n_hyperedges: int) -> int:
    """Return a budget β, chosen from the sampler's recall on the training hypergraph.

    The budget is the total size of the first cells of ``order``. It grows until the sampler finds
    95% of the training hyperedges, or until more would take over 1,000 draws each. Precisely, those
    cells maximise ``Σ (new hyperedges − 1 − size / 1000)``, where the 1 discounts a cell's first
    hyperedge as luck.
    """
    sizes, gains = np.array([(1, 0), *((cell.size, gain) for cell, gain in order)]).T
    enough = np.searchsorted(np.cumsum(gains), 0.95 * n_hyperedges)
    worth = np.cumsum(gains - 1 - sizes / 1000)[: enough + 1]
    return max(int(sizes[1 : worth.argmax() + 1].sum()), 1)


@dataclass
class BudgetedSampler(Sampler):
    """A sampler that draws about ``budget`` cliques from the training graph.

    Attributes:
        budget: β. None leaves it to :func:`choose_budget`.
        training_cliques: learnt; how many maximal cliques the training graph has.
    """

    budget: int | None = None
    training_cliques: int = field(default=1, repr=False)

    def __post_init__(self) -> None:
        self.require_whole(1, "training_cliques")
        if self.budget is not None:
            self.require_number(1, 1e9, "budget")

    def fit(self, projection: Projection, hyperedges: Sets) -> Self:
        order = list(greedy_order(cells(projection, hyperedges), len(hyperedges)))
        budget = int(self.budget or choose_budget(order, len(hyperedges)))
        return replace(self, budget=budget, training_cliques=len(projection.cliques))._spend(order)

    def for_any_domain(self) -> Self:
        return replace(self, budget=self.budget or 10_000, training_cliques=2000)

    def _spend(self, order: list[tuple[Cell, int]]) -> Self:
        return self

    def scaled_budget(self, projection: Projection) -> int:
        """Return the budget for this graph.

        If the graph has more maximal cliques than the training graph, the budget grows in
        proportion.
        """
        if self.budget is None:
            raise ShyreError("the sampler has no budget, as it has not been fitted")
        return int(self.budget * max(len(projection.cliques) / self.training_cliques, 1))


@dataclass
class GreedySampler(BudgetedSampler):
    """All maximal cliques, and a share ``r(n, k)`` of each cell that Algorithm 1 picks.

    Attributes:
        plan: learnt; rows of ``n``, ``k`` and ``r(n, k)``. Only the last share can be under 1.
    """

    plan: list[list[float]] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        holds = isinstance(self.plan, list | tuple) and all(map(_is_step, self.plan))
        self.require(holds, "plan", "rows of n, k and r, with 1 ≤ k ≤ n and 0 ≤ r ≤ 1")

    def for_any_domain(self) -> Self:
        """Return a copy with a fixed plan that suits any domain.

        It takes all subsets of three or more nodes from maximal cliques of up to 6 nodes. From
        those of ``n`` = 7 or 8, it takes the subsets of 3 and of ``n − 1`` nodes.
        """
        shapes = [(n, k) for n in range(4, 9) for k in range(3, n) if n < 7 or k in (3, n - 1)]
        return replace(super().for_any_domain(), plan=[[n, k, 1.0] for n, k in shapes])

    def _spend(self, order: list[tuple[Cell, int]]) -> Self:
        plan, left = [], float(self.budget or 0)
        for cell, _ in order:
            if left <= 0:
                break
            plan.append([cell.n, cell.k, min(left / cell.size, 1.0)])
            left -= cell.size
        return replace(self, plan=plan)

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        cliques = projection.cliques
        by_size = {n: cliques.take(cliques.sizes == n) for n in {int(row[0]) for row in self.plan}}
        shapes = [(int(n), int(k), share) for n, k, share in self.plan]
        wanted = np.array([share * cell_size(len(by_size[n]), n, k) for n, k, share in shapes])
        # A query's cells can be far larger than the training graph's.
        draws = _level(wanted, _QUERY_HEADROOM * self.scaled_budget(projection))
        drawn = [
            self.draw(by_size[n].members.reshape(-1, n), k, count, rng)
            for (n, k, _), count in zip(shapes, draws.tolist(), strict=True)
            if count
        ]
        return [cliques, Sets.concatenate(drawn)]

    def draw(self, cliques: np.ndarray, k: int, draws: int, rng: np.random.Generator) -> Sets:
        """Return about ``draws`` size-``k`` subsets of the rows of ``cliques``."""
        return draw_subsets(cliques, k, draws, rng)


@dataclass
class PaperSampler(GreedySampler):
    """The greedy sampler as the paper's authors implement it.

    Where only a share of a cell is wanted, it takes every subset of a share of the cell's cliques.
    """

    def draw(self, cliques: np.ndarray, k: int, draws: int, rng: np.random.Generator) -> Sets:
        each = cell_size(1, cliques.shape[1], k)
        if each > draws:  # one clique alone would pass the budget
            return draw_subsets(cliques, k, draws, rng)
        chosen = rng.permutation(len(cliques))[: round(draws / each)]
        return draw_subsets(cliques[chosen], k, int(len(chosen) * each), rng)


def _is_step(row: Any) -> bool:
    if not (isinstance(row, list | tuple) and [isinstance(x, Real) for x in row] == [True] * 3):
        return False
    n, k, share = row
    return 1 <= k <= n < 2**31 and 0 <= share <= 1


def _level(wanted: np.ndarray, total: int) -> np.ndarray:
    """Round ``wanted`` to whole numbers, capping the largest so that the sum is about ``total``.

    Nothing is capped if the sum is under ``total`` already.
    """
    ascending = np.sort(wanted.clip(max=total))
    levels = (total - np.cumsum(ascending) + ascending) / np.arange(len(wanted), 0, -1)
    level = levels[ascending > levels].max(initial=0) if ascending.sum() > total else total
    return np.rint(wanted.clip(max=np.floor(level))).astype(np.int64)
