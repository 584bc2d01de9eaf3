"""Loading a run's hypergraphs again, without running anything that its config names."""

import os
from dataclasses import dataclass
from pathlib import Path
from pprint import pformat

from shyre import configs
from shyre.datasets import Data, Source, Synthetic, named_source
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.ends import CLIQUE
from shyre.report.runs import Run


@dataclass(frozen=True)
class Origin:
    """Where a run's hypergraphs came from. Runs with equal origins share their analyses."""

    name: str
    source: str
    train: str | None
    query: str | None
    projection: str = CLIQUE
    timed: bool = False

    @classmethod
    def of(cls, run: Run) -> "Origin":
        train, query = (_located(run, run.setting("data", side)) for side in ("train", "query"))
        source, projection = run.setting("data", "source"), run.setting("data", "projection")
        timed = run.setting("data", "period") is not None
        return cls(run.record.data, pformat(source), train, query, str(projection or CLIQUE), timed)

    @property
    def title(self) -> str:
        if self.train is self.query is None:
            return self.name
        return " → ".join(Path(side or self.name).name for side in (self.train, self.query))


def load_data(run: Run) -> tuple[Hypergraph, Hypergraph]:
    """Load and return a run's whole training hypergraph and its query.

    Node labels are turned into text, to match those in the run's reconstruction file.
    """
    if not isinstance(run.setting("data"), dict):
        raise ShyreError(f"{run.folder} has no readable config.yaml")
    origin = Origin.of(run)
    for side in (origin.train, origin.query):
        if side and os.path.exists(side) and not (Path(side).is_file() or Path(side).is_dir()):  # noqa: PTH110
            raise ShyreError(f"{side} is a pipe or a device, which cannot be read again")
    own = run.setting("data", "source")
    needed = not (origin.train and origin.query) if own else not (origin.train or origin.query)
    source = _source(own) if needed else None
    train, query = (
        Hypergraph(side.hyperedges, [str(label) for label in side.labels])
        for side in Data(origin.name, source, origin.train, origin.query).load(seed=0)
    )
    return train, query


def _located(run: Run, name: object) -> str | None:
    """Return ``data.train`` or ``data.query`` as a data set's name or as a path, or None.

    A relative path is resolved against the folder in which the run was started.
    """
    if name is None:
        return None
    path = Path(run.record.directory, os.path.expanduser(str(name)))  # noqa: PTH111
    named = str(name) in configs.options("data") and not os.path.isfile(path)  # noqa: PTH113
    return str(name) if named else str(path)


def _source(config: object) -> Source:
    """Return the source that a run's config describes, if it is ``Synthetic`` or ships with shyre.

    Any other raises an error, so that a run folder cannot choose a class to build or a URL.
    """
    if isinstance(config, dict):
        settings = {str(key): value for key, value in config.items() if key != "_target_"}
        if config.get("_target_") == "shyre.datasets.Synthetic":
            try:
                return Synthetic(**settings)
            except TypeError as error:
                raise ShyreError(str(error)) from None
        for name in configs.options("data"):
            shipped = configs.named("data", name).get("source", {})
            if shipped and {**shipped, "url": None} == {**config, "url": None}:
                return named_source(name)
    raise ShyreError("its source is not one of shyre's own, and a run's config is never run")
