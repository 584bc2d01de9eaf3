"""Grouping runs into tasks. Runs are comparable if they got the same graph and as many labels."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from shyre.report.runs import Run, grouped

_GIVEN = (
    *("label_fraction", "known", "projection", "period", "events", "missing", "false"),
    *("weights", "multiplicity", "repeats", "node_counts"),
)
_UNSAID = {"label_fraction": 1, "projection": "clique"}


@dataclass(frozen=True)
class Method:
    """All runs of one method and variant on one task. ``done`` has the finished, by data set."""

    label: str
    runs: list[Run]

    @cached_property
    def done(self) -> dict[str, list[Run]]:
        return grouped((run for run in self.runs if run.finished), lambda run: run.record.data)

    def scores(self) -> dict[str, dict[int, float]]:
        """Return Jaccard × 100 on the query, as ``result[data set][seed]``."""
        return {data: by_seed(runs, "test/jaccard") for data, runs in self.done.items()}


def by_seed(runs: Iterable[Run], metric: str) -> dict[int, float]:
    """Return ``metric`` × 100 by seed, for the runs that have it."""
    return {run.record.seed: 100 * run.metrics[metric] for run in runs if metric in run.metrics}


def started_from(runs: Iterable[Run]) -> str:
    """Return the models that the runs were tuned from, joined by commas, or "" if none."""
    return ", ".join(sorted({run.start for run in runs if run.start}))


def tasks_of(runs: list[Run]) -> dict[Run, str]:
    """Return the name of each run's task, which is made of its ``data.*`` overrides.

    What a run trains on counts as part of the method, not of the task. An experiment can set the
    task with no override, so the name also has each setting in which the configs of one data set's
    runs differ.
    """
    readable = grouped((run for run in runs if run.setting("data")), lambda run: run.record.data)
    varied = [
        key
        for key in _GIVEN
        if any(len({_given(run, key) for run in same}) > 1 for same in readable.values())
    ]

    def task(run: Run) -> str:
        words = {word.partition("=")[0].lstrip("+"): word for word in run.variant}
        words |= {f"data.{key}": _given(run, key) for key in varied if run.setting("data")}
        if run.record.data != "files" or "data.query" in words:  # one file alone is the query too
            words.pop("data.train", None)
        own = (key for key in sorted(words) if key.startswith("data."))
        return " ".join(filter(None, map(words.get, own)))

    return {run: task(run) for run in runs}


def methods_by_task(runs: list[Run]) -> dict[str, list[Method]]:
    """Return the methods of each task, by the task's name. Both are in alphabetical order."""
    return {
        task: [Method(*item) for item in sorted(grouped(same, lambda run: run.label).items())]
        for task, same in sorted(grouped(runs, tasks_of(runs).__getitem__).items())
    }


def _given(run: Run, key: str) -> str:
    """Return the run's setting as ``data.key=value``, or "" if it is off or at its default."""
    value = run.setting("data", key)
    if not value or value == _UNSAID.get(key):
        return ""
    return f"data.{key}={'true' if value is True else value}"
