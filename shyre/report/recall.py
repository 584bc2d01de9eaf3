"""How many hyperedges each sampler reaches with a given budget."""

from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.sampling import RandomSampler, SmallSampler
from shyre.sampling.cells import Cell
from shyre.sampling.greedy import choose_budget, greedy_order

_LARGEST_BUDGET = 1e6
_BUDGETS = 9

Curve = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Side:
    """The training hypergraph or the query, with its projection and its cells."""

    projection: Projection
    hyperedges: Sets
    cells: list[Cell]


def recall_curves(train: Side, query: Side) -> dict[str, Curve]:
    """Return each sampler's curve by name, as an array of budgets and an array of recalls.

    The paper's Algorithm 1 has a curve on the training hypergraph and one on the query, with a
    point for each cell that it picks. They leave out the maximal cliques that the greedy sampler
    adds. The heuristic samplers are run on the query, once for each budget. Algorithm 1 draws in
    proportion to a graph's number of maximal cliques, so their budgets are scaled likewise.
    """
    order = list(greedy_order(train.cells, len(train.hyperedges)))
    spent = np.cumsum([cell.size for cell, _ in order])
    top = min(max(10 * choose_budget(order, len(train.hyperedges)), 100), _LARGEST_BUDGET)
    picked = [(cell.n, cell.k) for cell, _ in order]
    curves = {
        f"Algorithm 1, {name}": _up_to(top, spent, _reached(picked, side))
        for name, side in (("training", train), ("query", query))
    }
    budgets = np.geomspace(top / 1000 if top > 1000 else 1, top, _BUDGETS).round()
    known = len(query.projection.cliques)
    draws = np.ceil(budgets * known / len(train.projection.cliques)).clip(max=10 * _LARGEST_BUDGET)
    heuristics = {
        "random, query": lambda budget: RandomSampler(budget, known),
        "small, query": lambda budget: SmallSampler(budget, known),
        "head and tail, query": lambda budget: SmallSampler(budget, known, maximal=True),
    }
    for name, sampler in heuristics.items():
        rng = np.random.default_rng(0)
        drawn = (sampler(int(budget)).propose(query.projection, rng)[0] for budget in draws)
        curves[name] = budgets, np.array([query.hyperedges.isin(sets).mean() for sets in drawn])
    return curves


def _reached(picked: list[tuple[int, int]], side: Side) -> np.ndarray:
    inside = {(cell.n, cell.k): cell.hyperedges for cell in side.cells}
    reached, recalls = np.zeros(len(side.hyperedges), bool), []
    for key in picked:
        reached[inside.get(key, [])] = True
        recalls.append(reached.mean())
    return np.array(recalls)


def _up_to(top: float, spent: np.ndarray, recalls: np.ndarray) -> Curve:
    """Return the curve up to the budget ``top``, interpolated between the cells.

    Drawing a share of a cell gains that share of its recall, so the interpolation is linear.
    """
    budgets = np.union1d(spent[spent <= top], np.geomspace(1, top, 60))
    return budgets, np.interp(budgets, np.r_[0, spent], np.r_[0, recalls])
