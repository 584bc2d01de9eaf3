"""Run folders, read as data: nothing in them is run, and no interpolation is resolved."""

import math
import os
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import yaml

from shyre.errors import FileError, ShyreError
from shyre.progress import log
from shyre.run.folder import CONFIG, METRICS, PLAN, RECORD, Record, read_json

K = TypeVar("K", bound=Hashable)
_NO_BEARING = ("resume", "cache", "logger", "objective", "sweep")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True, eq=False)
class Run:
    """One run of ``train.py``, as :func:`load_runs` reads it.

    Attributes:
        folder: where its files are.
        record: its ``run.json``, with ``method``, ``data``, ``seed`` and ``status`` as attributes.
        metrics: its ``metrics.json``, with keys such as ``test/jaccard``. It is empty unless the
            run finished.
    """

    folder: Path
    record: Record
    metrics: dict[str, float]

    @property
    def finished(self) -> bool:
        """Whether it ran to its end, and so has metrics."""
        return self.record.status == "finished"

    @cached_property
    def variant(self) -> tuple[str, ...]:
        """The overrides that affect the result, with ``experiment`` first and the rest by name."""
        last = {word.partition("=")[0].lstrip("+"): word for word in self.record.variant}
        keys = sorted(last, key=lambda key: (key != "experiment", key))
        return tuple(last[key] for key in keys if key.partition(".")[0] not in _NO_BEARING)

    @property
    def label(self) -> str:
        """The method and its variant as one text.

        Runs with the same label and data set are repeats, usually with other seeds.
        """
        return " ".join([self.record.method, *self.variant])

    def setting(self, *keys: str | int) -> Any:
        """Look up a value in the run's ``config.yaml``.

        Args:
            keys: names and list positions from the top down, as in
                ``run.setting("model", "features", 0)``.

        Returns:
            The value, or None if it is not there or the file cannot be read.
        """
        value = self._config
        try:
            for key in keys:
                value = value[key]
        except (LookupError, TypeError):
            return None
        return value

    @cached_property
    def start(self) -> str | None:
        """The trained model that it was tuned from, such as ``general``, if its folder says so."""
        plan = self._yaml(PLAN)
        start = plan.get("start") if isinstance(plan, dict) else self.setting("start")
        return start if isinstance(start, str) and start != "auto" else None

    @cached_property
    def _config(self) -> Any:
        return self._yaml(CONFIG)

    def _yaml(self, name: str) -> Any:
        try:
            text = (self.folder / name).read_bytes()
            # A run writes no aliases, and a few lines of them can stand for gigabytes.
            if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(text, _LOADER)):
                return None
            return yaml.load(text, _LOADER)
        except (OSError, ValueError, yaml.YAMLError):
            return None


def load_runs(paths: Iterable[Path], skipped: Callable[[str], None] = log.warning) -> list[Run]:
    """Read the runs that ``train.py`` wrote. A run is a folder with a ``run.json``.

    Args:
        paths: a list of folders, each of which is a run or has runs somewhere under it.
        skipped: is called with a message for each damaged run. By default that is logged.

    Returns:
        Each :class:`Run` once, finished or not, in the order of their folders.

    Raises:
        ShyreError: if a path is no folder, or if no run can be read.
    """
    paths, runs, problems = [Path(path) for path in paths], [], []
    folders = {os.path.realpath(folder): folder for path in paths for folder in _folders(path)}
    for folder in sorted(folders.values()):
        try:
            runs.append(_read(folder))
        except FileError as error:
            problems.append(error)
    if not runs:
        where = ", ".join(map(str, paths))
        raise problems[0] if problems else ShyreError(f"no folder with a {RECORD} is in {where}")
    for problem in problems:
        skipped(f"left out a run: {problem}")
    return runs


def latest(runs: Iterable[Run]) -> list[Run]:
    """Drop the runs that were repeated, so that no seed counts twice in a mean.

    Args:
        runs: such as those of :func:`load_runs`.

    Returns:
        One run for each label, data set and seed. It is the newest finished one, or the newest of
        all if none finished.
    """

    def rank(run: Run) -> tuple[bool, int]:
        return run.finished, (run.folder / RECORD).stat().st_mtime_ns

    repeats = grouped(runs, lambda run: (run.label, run.record.data, run.record.seed))
    return [max(group, key=rank) for group in repeats.values()]


def grouped(runs: Iterable[Run], key: Callable[[Run], K]) -> dict[K, list[Run]]:
    """Return a dict from each value of ``key(run)`` to its runs, in order of first appearance."""
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def _folders(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        raise FileError(path, "is not a folder" if path.exists() else "no such folder")
    return (Path(folder) for folder, _, files in os.walk(path) if RECORD in files)


def _read(folder: Path) -> Run:
    record = Record.read(folder)
    texts = (record.method, record.data, record.status, record.directory)
    if not (
        isinstance(record.variant, list)
        and isinstance(record.published, dict)
        and isinstance(record.seed, int)
        and all(map(_is_number, record.published.values()))
        and all(isinstance(text, str) for text in (*texts, *record.variant))
    ):
        raise FileError(folder / RECORD, "is not the record of a shyre run")
    if record.status != "finished":
        return Run(folder, record, {})
    metrics = {k: v for k, v in read_json(folder / METRICS).items() if _is_number(v)}
    if "test/jaccard" not in metrics:
        raise FileError(folder / METRICS, "is damaged: it has no test/jaccard")
    return Run(folder, record, metrics)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and abs(value) < math.inf
