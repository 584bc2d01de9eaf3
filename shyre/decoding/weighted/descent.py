"""A linear program that is too large for the simplex method, solved in a fixed number of steps."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from shyre.decoding.weighted.program import Program

_RESTARTS, _STEPS = 10, 100
_DUAL_WEIGHT, _PUSH, _SETTLED = 50.0, 3.0, 0.0005


def descend(program: Program, x: np.ndarray) -> np.ndarray:
    """A near-optimal ``x`` from this start, by the primal-dual hybrid gradient method.

    The step sizes are those of Pock and Chambolle (ICCV 2011), and the restarts with Halpern's
    averaging those of Lu and Yang (arXiv 2407.16144). Each restart pushes the columns that count
    at most once harder towards 0 or 1, whichever is nearer.
    """
    matrix, rates = program.matrix.tocsr(), program.rates
    primal, dual = 1 / (_DUAL_WEIGHT * matrix.sum(axis=0)), _DUAL_WEIGHT / matrix.sum(axis=1)
    y, slack = np.zeros(len(rates)), dual * program.slack
    for restart in range(_RESTARTS):
        costs = program.costs + _PUSH * restart * (1 - 2 * x) * (program.most == 1)
        first_x, first_y = x, y
        for step in range(_STEPS):
            next_x = (x - primal * (costs + program.matrix.T @ y)).clip(0, program.most)
            beyond = 2 * next_x - x
            next_y = y + dual * (matrix @ beyond - program.targets)
            next_y = (next_y - next_y.clip(-slack, slack)).clip(-rates, rates)
            x = beyond + (first_x - beyond) / (step + 2)
            y = 2 * next_y - y
            y += (first_y - y) / (step + 2)
        x, y = next_x, next_y
        if restart and np.mean(np.rint(x) != np.rint(first_x)) <= _SETTLED:
            break
    return x
