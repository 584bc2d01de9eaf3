"""The cheapest counts of sets that meet some sums, one connected piece at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, eye_array, hstack

from shyre.decoding.weighted.highs import milp
from shyre.decoding.weighted.work import Work
from shyre.hypergraphs.linked import linked_pieces
from shyre.kernels import spans

_FINE = 100.0
_BATCH, _MOST_ENTRIES, _BEST_FITS = 20_000, 100_000, 4
_MOST_COLUMNS, _MOST_ROWS, _MOST_NODES = 1500, 200, 30
_FEW_SCATTERED = 2
_WHOLE_WORK = 100  # an integer program takes about this many times as long for each entry
_RESTARTS, _STEPS = 10, 100
_DUAL_WEIGHT, _PUSH, _SETTLED = 50.0, 3.0, 0.0005


@dataclass(frozen=True, eq=False)
class Program:
    """An integer program for the counts ``x`` of some sets, with soft constraints.

    It minimises ``costs @ x`` plus a penalty, the *fine*, on the amount by which ``matrix @ x``
    differs from ``targets`` beyond ``slack``.

    Attributes:
        most: the upper bound on each whole number ``x``.
    """

    matrix: csc_array
    targets: np.ndarray
    slack: np.ndarray
    costs: np.ndarray
    most: np.ndarray

    @cached_property
    def pieces(self) -> tuple[np.ndarray, np.ndarray]:
        """Two arrays: the connected piece of the matrix that each row is in, and each column."""
        return linked_pieces(self.matrix)

    def fines(self, x: np.ndarray) -> np.ndarray:
        """Return the penalty that ``x`` pays on each row."""
        return self.rates * (np.abs(self.matrix @ x - self.targets) - self.slack).clip(min=0)

    def solve(self, work: Work, start: np.ndarray | None = None) -> np.ndarray:
        """Return the solution ``x``, with a value for each column.

        It is whole where that was achieved, and NaN in a piece for which no ``work`` was left.

        The linear program comes first, for many small pieces at once, and is mostly whole already.
        A piece's integer program then asks for an exact fit. Only a few pieces that have none get
        the slower search for their best fit.

        A piece is *scattered* if its linear program takes under a third of each set that it uses,
        on average. Its integer program is slow, since very many answers cost about the same. A
        graph that lacks edges has many such pieces. Then any exact fit will do, and no best fit is
        sought.

        Args:
            start: a first guess, for the pieces that are too large for HiGHS.
        """
        start = np.zeros(len(self.costs)) if start is None else start

        def run(part: Program, whole: bool, furthest: float = np.inf) -> np.ndarray:
            if not work.spend(part.matrix.nnz * _WHOLE_WORK**whole):
                return np.full(len(part.costs), np.nan)
            return part._run(whole, furthest)

        of_row, of_column = self.pieces
        x = np.full(len(self.costs), np.nan)
        sizes = np.bincount(of_column, self.matrix.count_nonzero(axis=0))
        order = np.argsort(sizes, kind="stable")
        batches = np.full(max(len(sizes), of_row.max(initial=0) + 1), -1)
        for number, (first, stop) in enumerate(spans(sizes[order], _BATCH)):
            batches[order[first:stop]] = number
        large = np.flatnonzero(sizes > _MOST_ENTRIES)
        batches[large] = len(batches) + large
        for rows, columns in _grouped(batches[of_row], batches[of_column]):
            part = self._part(rows, columns)
            if of_column[columns[0]] not in large:
                x[columns] = run(part, False)
            elif work.spend(part.matrix.nnz):
                x[columns] = descend(part, start[columns])
        split = np.bincount(of_column, np.abs(x - np.rint(x)) > 0.05, len(batches)) > 0
        split &= np.bincount(of_column, minlength=len(batches)) <= _MOST_COLUMNS
        split &= np.bincount(of_row, minlength=len(batches)) <= _MOST_ROWS
        again = np.where(split, np.arange(len(batches)), -1)
        scattered = split & (np.bincount(of_column, 3 * x - (x > 0.01), len(batches)) < 0)
        hasty = scattered.sum() > max(_FEW_SCATTERED, split.sum() / 4)
        patience = 0 if hasty else _BEST_FITS
        for rows, columns in _grouped(again[of_row], again[of_column]):
            part = self._part(rows, columns)
            whole = part._greedy(x[columns]) if hasty else None
            if whole is None or part.fines(whole).any():
                whole = run(part, True, furthest=0)
            if np.isnan(whole).any() and (patience := patience - 1) >= 0:
                whole = run(part, True)
            x[columns] = np.where(np.isnan(whole), x[columns], whole)
        return x

    @property
    def rates(self) -> np.ndarray:
        """The fine for each unit by which a row misses its target.

        It is higher for targets under 1, so that leaving a light edge uncovered costs as much as
        leaving one of weight 1.
        """
        return _FINE / np.abs(self.targets).clip(0.01, 1)

    def _part(self, rows: np.ndarray, columns: np.ndarray) -> "Program":
        sums = (self.matrix[:, columns][rows], self.targets[rows], self.slack[rows])
        return Program(*sums, self.costs[columns], self.most[columns])

    def _greedy(self, x: np.ndarray) -> np.ndarray:
        """Round ``x`` greedily to whole numbers that exceed no target.

        From the highest ``x`` down, each set is taken as often as it fits.
        """
        matrix, left, whole = self.matrix, self.targets.copy(), np.zeros(len(x))
        for column in np.lexsort((self.costs, -np.diff(matrix.indptr), -x)):
            entries = slice(*matrix.indptr[column : column + 2])
            rows, shares = matrix.indices[entries], matrix.data[entries]
            if (left[rows] > self.slack[rows]).any():
                room = ((left[rows] + self.slack[rows]) // shares).min()
                whole[column] = min(max(room, 0), self.most[column])
                left[rows] -= whole[column] * shares
        return whole

    def _run(self, whole: bool, furthest: float) -> np.ndarray:
        count, off = len(self.costs), eye_array(len(self.targets))
        more = np.zeros(2 * len(self.targets))
        # The limit on nodes, unlike that on time, gives the same answer on every machine.
        found = milp(
            np.concatenate([self.costs, self.rates, self.rates]),
            integrality=np.append(np.full(count, whole), more),
            bounds=(0, np.append(self.most, more + furthest)),
            constraints=(
                hstack([self.matrix, off, -off], "csc"),
                self.targets - self.slack,
                self.targets + self.slack,
            ),
            options={"node_limit": _MOST_NODES, "mip_rel_gap": 0.01},
        )
        return np.full(count, np.nan) if found.x is None else found.x[:count]


def descend(program: Program, x: np.ndarray) -> np.ndarray:
    """Return a near-optimal ``x`` from this start, for a program too large for simplex.

    This is the primal-dual hybrid gradient method, in a fixed number of steps.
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


def _grouped(of_row: np.ndarray, of_column: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the ``(rows, columns)`` of each group that has columns, except the group -1."""
    groups = np.unique(of_column[of_column >= 0])

    def members(of: np.ndarray) -> Iterator[np.ndarray]:
        order = np.argsort(of, kind="stable")
        starts, stops = (np.searchsorted(of[order], groups + side) for side in (0, 1))
        return (order[start:stop] for start, stop in zip(starts, stops, strict=True))

    return zip(members(of_row), members(of_column), strict=True)
