"""The table of runs, and the differences between each two methods."""

from itertools import combinations
from typing import Any

from shyre.report.runs import Run
from shyre.report.significance import Difference, holm, mean_by_seed, paired, signed_rank
from shyre.report.study import Note
from shyre.report.table import Entry, ReportTable
from shyre.report.tasks import Method, methods_by_task, started_from, tasks_of

_ALL = "all"
MOST_METHODS = 30
_CAPTION = (
    "Differences between each two methods of a task. Each is the first one's Jaccard × 100 less "
    "the other's, seed by seed, with its 95% interval. A method is ahead if the interval does not "
    "hold zero. “all” is the mean over the data sets that both finished, and its interval is also "
    "over seeds. p asks whether a lead would hold on other data sets: it is Wilcoxon's signed-rank "
    "test over these, with Holm's correction for the pairs of the task. It cannot be under 0.05 "
    "with fewer than six data sets."
)


def runs_table(runs: list[Run]) -> ReportTable:
    """Return a table with a row for each run. The page shows Jaccard, and the CSV every metric."""
    tasks = tasks_of(runs)
    runs = sorted(runs, key=lambda run: (run.record.data, run.label, run.record.seed))
    records = [
        {
            "data": run.record.data,
            "task": tasks[run],
            "method": run.record.method,
            "variant": " ".join(run.variant),
            "started from": run.start,
            "status": run.record.status,
            "seed": run.record.seed,
        }
        for run in runs
    ]
    shown = [
        record | {"Jaccard × 100": 100 * run.metrics["test/jaccard"] if run.finished else None}
        for record, run in zip(records, runs, strict=True)
    ]
    table = ReportTable.of("runs", "Every run. The CSV file has all of its metrics.", shown, 6)
    table.records = [
        record | {"folder": str(run.folder)} | run.metrics
        for record, run in zip(records, runs, strict=True)
    ]
    return table


def difference_table(runs: list[Run], note: Note) -> ReportTable:
    """Return a table of the score differences between every two methods of each task.

    ``note`` is called with a message for what cannot be concluded.
    """
    records: list[dict[str, Any]] = []
    for task, methods in methods_by_task(runs).items():
        methods, place = [method for method in methods if method.done], task and f" with {task}"
        if len(methods) > MOST_METHODS:
            note(
                f"The {len(methods)} methods{place} are too many to compare in pairs. Choose up to "
                f"{MOST_METHODS} by their validation scores, and report on their folders."
            )
            continue
        records += [{"task": task} | record for record in differences(methods)]
        pairs = combinations(methods, 2)
        if apart := [pair for pair in pairs if not pair[0].done.keys() & pair[1].done.keys()]:
            more = f", and so for {len(apart) - 1} more pairs" * (len(apart) > 1)
            names = " and ".join(method.label for method in apart[0])
            note(f"No difference is given for {names}{place}: no data set has both{more}.")
    if lacking := sum(record["seeds"] < 2 for record in records):
        note(
            f"{lacking:,} of {len(records):,} differences have no interval and no winner: that "
            "takes two or more seeds that both methods ran with, such as seed=0,1,2."
        )
    headings = ["method", "other", "data", "ahead", "difference", "95% interval", "p"]
    return ReportTable("differences", _CAPTION, headings, list(map(_row, records)), records, 4)


def differences(methods: list[Method]) -> list[dict[str, Any]]:
    """Return records of the difference in Jaccard × 100 between every two methods.

    A pair has one record for each data set that both finished. If several of those have a seed in
    common, it also has one for their mean, with the signed-rank test's ``p`` and ``corrected p``.
    """
    scores, records, tested = {method.label: method.scores() for method in methods}, [], []
    for pair in combinations(methods, 2):
        one, other = (scores[method.label] for method in pair)
        each = {name: paired(one[name], other[name]) for name in sorted(one.keys() & other.keys())}
        records += [_record(pair, name, [name], gap) for name, gap in each.items()]
        gaps = {name: gap.mean for name, gap in each.items() if gap.mean is not None}
        if len(gaps) > 1:
            means = (mean_by_seed([side[name] for name in gaps]) for side in (one, other))
            records.append(_record(pair, _ALL, list(gaps), paired(*means)))
            tested.append(records[-1])
            tested[-1]["p"] = signed_rank(list(gaps.values()))
    for record, p in zip(tested, holm([record["p"] for record in tested]), strict=True):
        record["corrected p"] = p
    return records


def _record(
    pair: tuple[Method, Method], data: str, names: list[str], gap: Difference
) -> dict[str, Any]:
    one, other = (started_from(run for name in names for run in m.done[name]) for m in pair)
    return {
        "method": pair[0].label,
        "other": pair[1].label,
        "data": data,
        "data sets": len(names),
        "seeds": gap.seeds,
        "difference": gap.mean,
        "low": gap.low,
        "high": gap.high,
        "ahead": pair[gap.lead < 0].label if gap.lead else None,
        "p": None,
        "corrected p": None,
        "method started from": one,
        "other started from": other,
    }


def _row(record: dict[str, Any]) -> list[Entry]:
    starts = (record[f"{key} started from"] for key in ("method", "other"))
    one, other = (start and f"tuned from {start}" for start in starts)
    data = record["data"] + f" {record['data sets']}" * (record["data sets"] > 1)
    gap, low, high, p = (record[key] for key in ("difference", "low", "high", "corrected p"))
    return [
        Entry(record["method"], one),
        Entry(record["other"], other),
        Entry(data, record["task"]),
        Entry(record["ahead"] or ""),
        Entry("" if gap is None else f"{gap:+.2f}"),
        Entry("" if low is None else f"{low:+.2f} to {high:+.2f}"),
        Entry("" if p is None else f"{p:.3f}"),
    ]
