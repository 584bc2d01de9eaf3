"""The tables that need only ``run.json`` and ``metrics.json``."""

from collections import Counter
from statistics import fmean, stdev
from typing import Any

from shyre.datasets.leaks import leak_warning
from shyre.files.input import counted
from shyre.report.runs import Run, grouped
from shyre.report.significance import BySeed, clear_winner
from shyre.report.table import Entry, ReportTable
from shyre.report.tasks import by_seed, started_from, tasks_of

_ENDINGS = ("failed", "timed out", "unfinished")


def spread(runs: list[Run], metric: str) -> tuple[float | None, float | None]:
    """Return the mean and the sample standard deviation of ``metric`` × 100 over the runs.

    The mean is None if no run has the metric, and the deviation if fewer than two have it.
    """
    values = [100 * run.metrics[metric] for run in runs if metric in run.metrics]
    return fmean(values) if values else None, stdev(values) if len(values) > 1 else None


def score_table(runs: list[Run], metric: str, name: str, caption: str) -> ReportTable:
    """Tabulate a score, with a row for each method and variant and a column for each data set."""
    columns = sorted({run.record.data for run in runs})
    rows: list[list[Entry]] = []
    rivals: dict[tuple[str, str], dict[int, BySeed]] = {}
    records: list[dict[str, Any]] = []
    tasks = tasks_of(runs)
    passed_over = _passed_over(tasks) if metric.startswith("test/") else set()
    for row in grouped(sorted(runs, key=_row_order), lambda run: run.label).values():
        by_data = grouped(row, lambda run: run.record.data)
        found = {data: _record(group, metric) for data, group in by_data.items()}
        cells = [_cell(found[data]) if data in found else Entry("") for data in columns]
        for data, group in by_data.items():
            if (data, row[0].label) not in passed_over and (scores := by_seed(group, metric)):
                rivals.setdefault((data, tasks[group[0]]), {})[len(rows)] = scores
        rows.append([Entry(row[0].record.method, " ".join(row[0].variant)), *cells])
        records += found.values()
    if metric == "test/jaccard":
        rows += _best_published(runs, columns)
    table = ReportTable(name, caption, ["method", *columns], rows, records)
    for (data, _), same in rivals.items():
        if (winner := clear_winner(same)) is not None:
            table.best.add((winner, 1 + columns.index(data)))
    if table.best:
        table.caption += (
            " Bold leads every other method that was given the same, by more than the noise of "
            "the seeds."
        )
        if passed_over:
            table.caption += " Of one method's settings, only the best on validation takes part."
    return table


def validation_metric(run: Run) -> str:
    """Return the name of the validation metric by which to choose among a method's settings."""
    return "val/matching_f1" if "val/matching_f1" in run.metrics else "val/jaccard"


def _passed_over(tasks: dict[Run, str]) -> set[tuple[str, str]]:
    """Return ``(data set, label)`` for each variant that is not its method's best on validation.

    Those cannot be marked as best: to choose among them by test score would tune on the query.
    """
    found = set()
    validated = (run for run in tasks if validation_metric(run) in run.metrics)
    methods = grouped(
        validated, lambda run: (run.record.data, run.record.method, tasks[run], *_data_of(run))
    )
    for (data, *_), same in methods.items():
        rows = grouped(same, lambda run: run.label)
        best = max(rows.values(), key=lambda row: spread(row, validation_metric(row[0]))[0] or 0)
        found |= {(data, label) for label, row in rows.items() if row is not best}
    return found


def unfinished_table(runs: list[Run]) -> ReportTable:
    records = [
        {
            "data": run.record.data,
            "method": run.label,
            "seed": run.record.seed,
            "ending": _ending(run),
            "cause": run.record.error or "stopped, or still running",
        }
        for run in runs
        if not run.finished
    ]
    caption = "Runs that did not finish. No mean counts them."
    return ReportTable.of("unfinished", caption, records, 5)


def stage_seconds(runs: list[Run]) -> dict[str, float]:
    """Return the mean seconds that the runs spent in each stage, by name, without imports.

    ``total`` is the whole time, and ``other`` is the part of it that no stage counts.
    """
    keys = dict.fromkeys(key for run in runs for key in run.metrics if key.startswith("time/"))
    means = {key[5:]: fmean(run.metrics.get(key, 0) for run in runs) for key in keys}
    if runs[0].record.method in means:  # a baseline's one stage has its name
        means["baseline"] = means.pop(runs[0].record.method)
    if (imports := means.pop("import", 0)) and "total" in means:  # a sweep's first job pays for all
        means["total"] -= imports
    staged = sum(seconds for stage, seconds in means.items() if stage != "total")
    total = means.pop("total", staged)
    return {"total": float(total), **means, "other": max(total - staged, 0.0)}


def time_table(runs: list[Run]) -> ReportTable:
    finished = sorted((run for run in runs if run.finished), key=lambda run: run.record.data)
    groups = grouped(finished, lambda run: (run.record.data, run.label))
    records = [{"data": d, "method": m, **stage_seconds(group)} for (d, m), group in groups.items()]
    caption = "Wall-clock seconds of every variant, as a mean over seeds and without imports."
    return ReportTable.of("time", caption, records, 2)


def _data_of(run: Run) -> list[str]:
    return [word for word in run.variant if word.startswith("data.")]


def _row_order(run: Run) -> tuple[Any, ...]:
    """Return a sort key that keeps together the runs with the same ``data`` overrides."""
    experiment = [word for word in run.variant if word.startswith("experiment=")]
    plain_first = (experiment not in ([], ["experiment=paper"]), experiment)
    short_first = [(len(word), word) for word in run.variant]
    return _data_of(run), plain_first, run.record.method, short_first


def _ending(run: Run) -> str:
    return run.record.status if run.record.status in _ENDINGS else "unfinished"


def _record(runs: list[Run], metric: str) -> dict[str, Any]:
    first, (mean, deviation) = runs[0].record, spread(runs, metric)
    endings = Counter(_ending(run) for run in runs if not run.finished)
    figures = [run.record.published.get(first.method) for run in runs if run.record.published]
    comparable = metric == "test/jaccard" and "experiment=feature-ranking" not in runs[0].variant
    return {
        "method": first.method,
        "variant": " ".join(runs[0].variant),
        "data": first.data,
        "mean": mean,
        "deviation": deviation,
        "seeds": sum(metric in run.metrics for run in runs),
        "published": figures[0] if figures and comparable else None,
        **{ending: endings[ending] for ending in _ENDINGS},
        "started from": started_from(runs),
        "trained on its query": any(leak_warning(run.metrics) for run in runs),
    }


def _cell(record: dict[str, Any]) -> Entry:
    text = " ± ".join(f"{record[k]:.2f}" for k in ("mean", "deviation") if record[k] is not None)
    seeds = counted(record["seeds"], "seed") if record["seeds"] else ""
    seeds += f", tuned from {record['started from']}" if seeds and record["started from"] else ""
    quoted = "" if record["published"] is None else f"paper {record['published']:.2f}"
    faults = [f"{record[key]} {key}" for key in _ENDINGS if record[key]]
    faults += ["trained on its query"] * record["trained on its query"]
    return Entry(text, seeds, quoted, ", ".join(faults))


def _best_published(runs: list[Run], columns: list[str]) -> list[list[Entry]]:
    rows = []
    for weighted, name in ((False, "Paper's best"), (True, "Paper, with multiplicities")):
        best = {}
        for record in (run.record for run in runs):
            if record.published and ("peeling" in record.published) == weighted:
                method, figure = max(record.published.items(), key=lambda item: item[1])
                best[record.data] = Entry(f"{figure:.2f}", method)
        if best:
            rows.append([Entry(name, "quoted"), *(best.get(data, Entry("")) for data in columns)])
    return rows
