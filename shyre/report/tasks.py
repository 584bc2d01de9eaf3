"""Which runs may be compared: those that were given the same graph and as many labels."""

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
    """The runs of one label on one task, and their finished ones by data set."""

    label: str
    runs: list[Run]

    @cached_property
    def done(self) -> dict[str, list[Run]]:
        return grouped((run for run in self.runs if run.finished), lambda run: run.record.data)

    def scores(self) -> dict[str, dict[int, float]]:
        """Jaccard × 100 on the query, by data set and seed."""
        return {data: by_seed(runs, "test/jaccard") for data, runs in self.done.items()}


def by_seed(runs: Iterable[Run], metric: str) -> dict[int, float]:
    """The score × 100 of each run that has it, by the run's seed."""
    return {run.record.seed: 100 * run.metrics[metric] for run in runs if metric in run.metrics}


def started_from(runs: Iterable[Run]) -> str:
    """The trained models that these runs were tuned from. It is empty for random weights."""
    return ", ".join(sorted({run.start for run in runs if run.start}))


def tasks_of(runs: list[Run]) -> dict[Run, str]:
    """Name each run's task by its ``data`` overrides. What it trains on is part of the method.

    An experiment can set the task with no override. So the name also has each setting in which
    the configs of one data set's runs differ.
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
    """The methods of each task. Both are in alphabetical order."""
    return {
        task: [Method(*item) for item in sorted(grouped(same, lambda run: run.label).items())]
        for task, same in sorted(grouped(runs, tasks_of(runs).__getitem__).items())
    }


def _given(run: Run, key: str) -> str:
    """The setting as an override, or nothing if it is off."""
    value = run.setting("data", key)
    if not value or value == _UNSAID.get(key):
        return ""
    return f"data.{key}={'true' if value is True else value}"
