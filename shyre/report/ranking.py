"""The methods in order, over several data sets."""

from collections import Counter
from collections.abc import Iterator
from statistics import fmean, stdev
from typing import Any

import numpy as np
from scipy.stats import rankdata

from shyre.report.runs import Run, grouped
from shyre.report.scores import task_of
from shyre.report.table import ReportTable

_BETTER = {"mean": 1, "mean rank": -1, "best on": 1, "most behind the best": -1}
_CAPTION = (
    "Methods by their mean Jaccard × 100 over the {count} data sets on which all of them finished"
    "{task}. The deviation is that of the mean, over seeds."
)


def ranking_tables(runs: list[Run]) -> Iterator[ReportTable]:
    """One for each task and each list of two or more data sets on which some method finished.

    It ranks the methods that finished on them all, and its caption names the others.
    """
    methods = [own for _, own in sorted(grouped(runs, lambda run: run.label).items())]
    done = {own[0].label: {run.record.data for run in own if run.finished} for own in methods}
    lists = {(task_of(own[0]), tuple(sorted(done[own[0].label]))) for own in methods}
    tasks = Counter(task_of(own[0]) for own in methods)
    lists = {(task, names) for task, names in lists if len(names) > 1 < tasks[task]}
    for number, (task, names) in enumerate(sorted(lists, key=lambda k: (k[0], -len(k[1]), k)), 1):
        rivals = {own[0].label: own for own in methods if task_of(own[0]) == task}
        lacking = {label: ", ".join(sorted({*names} - done[label])) for label in rivals}
        caption = _CAPTION.format(count=len(names), task=task and f", with {task}")
        if others := "; ".join(f"{label} on {data}" for label, data in lacking.items() if data):
            caption += f" Not ranked, for lack of a finished run: {others}."
        ranked = [own for label, own in rivals.items() if not lacking[label]]
        table = ReportTable.of(f"ranking-{number}", caption, _records(ranked, names))
        for key, sign in _BETTER.items():
            scores = {row: sign * record[key] for row, record in enumerate(table.records)}
            table.mark_best(table.headings.index(key), scores)
        yield table


def _records(methods: list[list[Run]], names: tuple[str, ...]) -> list[dict[str, Any]]:
    scores = np.array([_means(own, names) for own in methods])
    ranks = rankdata(-scores.round(2), axis=0)
    records = [
        {
            "method": own[0].label,
            "mean": float(row.mean()),
            "deviation": _deviation(own, names),
            "mean rank": float(rank.mean()),
            "best on": int((rank == ranks.min(axis=0)).sum()),
            "most behind the best": float((scores.max(axis=0) - row).max()),
        }
        for own, row, rank in zip(methods, scores, ranks, strict=True)
    ]
    order = np.argsort(-scores.mean(axis=1), kind="stable")
    return [records[position] for position in order]


def _means(runs: list[Run], names: tuple[str, ...]) -> list[float]:
    by_data = grouped((run for run in runs if run.finished), lambda run: run.record.data)
    return [fmean(100 * run.metrics["test/jaccard"] for run in by_data[name]) for name in names]


def _deviation(runs: list[Run], names: tuple[str, ...]) -> float | None:
    counted = (run for run in runs if run.finished and run.record.data in names)
    by_seed = grouped(counted, lambda run: run.record.seed)
    means = [fmean(_means(own, names)) for own in by_seed.values() if len(own) == len(names)]
    return stdev(means) if len(means) > 1 else None
