"""The report's helpers from before a lead had to be larger than the noise."""

from __future__ import annotations

from collections.abc import Iterator
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shyre.report.runs import Run
    from shyre.report.table import ReportTable


def ranking_tables(runs: list[Run]) -> Iterator[ReportTable]:
    """The tables of ``ranking_items``, without its diagrams."""
    from shyre.report.ranking import ranking_items
    from shyre.report.table import ReportTable

    return (item for item in ranking_items(runs) if isinstance(item, ReportTable))


def task_of(run: Run) -> str:
    """What a method is given of the query. What it trains on is part of the method."""
    training = ("data.train=", "data.label_fraction=")
    return " ".join(w for w in run.variant if w.startswith("data.") and not w.startswith(training))


def patch_table(module: ModuleType) -> None:
    def mark_best(self: ReportTable, column: int, scores: dict[int, float | None]) -> None:
        """Of two or more rows' scores, mark the highest and any that round to the same."""
        known = {row: round(score, 2) for row, score in scores.items() if score is not None}
        if len(known) > 1:
            self.best |= {(row, column) for row in known if known[row] == max(known.values())}

    module.ReportTable.mark_best = mark_best
