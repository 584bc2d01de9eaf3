"""From the flags of ``shyre reconstruct`` and ``shyre sample`` to a model and its inputs."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from shyre import files
from shyre.cli import options
from shyre.cli.printing import notes_through
from shyre.errors import FileError, KnownGroupError, ShyreError, blamed_on
from shyre.progress import log, stage
from shyre.weights import AUTO, CONFIDENCE, COUNTS, NONE, NORMALIZED, kind_after_reading

if TYPE_CHECKING:
    from shyre.estimator import Reconstructor
    from shyre.hypergraphs import Graph, Hypergraph


@dataclass(frozen=True)
class Request:
    """The flags that ``reconstruct``, ``sample`` and ``ask`` share: the model and its inputs."""

    graph: Path
    model: str | None
    weights: str | None
    multiplicity: bool
    repeats: bool
    noisy: bool
    node_counts: Path | None
    attributes: Path | None
    known: Path | None
    adapt: bool
    history: Path | None
    time: str | None
    period: str | None
    time_format: str | None
    exact_cover: bool
    work: float | None
    clique_limit: int | None
    seed: int | None
    workers: int | None
    scheduler: str | None
    sizes: str | None
    projection: str | None
    answers: list[Path] | None

    @classmethod
    def of(cls, arguments: dict[str, Any]) -> Self:
        """Build a request from a dict of a command's arguments, ignoring any others."""
        return cls(**{field.name: arguments[field.name] for field in fields(cls)})

    def __post_init__(self) -> None:
        if self.known is None and not self.adapt:
            raise ShyreError("--no-adapt goes with --known")

    @property
    def kind(self) -> str | None:
        return kind_after_reading(self.weights, self.multiplicity, self.repeats)

    @property
    def unasked(self) -> bool:
        """Whether no model and no kind of weights is named, so that shyre detects the weights."""
        return self.model is None and self.kind is None and self.weights != NONE

    def load(self) -> "Reconstructor":
        """Load the named or the default model. :meth:`prepared` may swap it to suit the graph."""
        kind = self.kind
        with stage("import"):
            from shyre.one_call import load_for

            # With a model, --multiplicity only says that the graph has counts.
            binding = self.model is None or self.weights or self.repeats
            kind = NONE if self.weights == NONE else kind if binding else None
            return load_for(self.model, self.noisy, kind, self.projection)

    @contextmanager
    def prepared(
        self, model: "Reconstructor", reading: options.Reading, events: bool = False
    ) -> Iterator[tuple["Reconstructor", "Graph", dict[str, Any]]]:
        """Yield the model, the graph and the keyword arguments for ``predict``.

        An error in the block about the known groups, the history or the times names their file.

        Args:
            events: whether the result must have each appearance of a group.
        """
        from shyre.observations.history import HistoryError
        from shyre.one_call import projection_to_read, suited
        from shyre.system.workers import on_workers

        with on_workers(self.workers, self.scheduler):  # first, so that a wrong address shows soon
            default, reading = self.model is None, reading | {"node_counts": self.node_counts}
            passed = ("clique_limit", "attributes", "work", "adapt", "exact_cover", "sizes")
            settings = options.given(**{name: getattr(self, name) for name in passed})
            settings |= {"answers": self.answers} if self.answers else {}
            roles = "auto" if model.projection == "clique" else model.projection
            zone = reading["timezone"]
            settings["known"] = read_groups(self.known, self.time_format, zone, roles)
            chosen, inputs = self.model or self.projection, vars(self) | settings
            reading["projection"] = projection_to_read(model, chosen, inputs)
            asked = AUTO if self.unasked else self.weights or self.kind
            graph = read_query(model, asked, self.graph, reading, default)
            with (
                blamed_on(self.known, KnownGroupError),
                blamed_on(self.history, HistoryError),
                options.about(self.graph),
            ):
                earlier = read_groups(self.history, self.time_format, zone)
                model, graph, further = suited(
                    model, graph, default, self.seed, self.period, earlier, settings, events
                )
                yield model, graph, settings | further


def read_query(
    model: "Reconstructor", asked: str | None, path: Path, reading: options.Reading, default: bool
) -> "Graph":
    """Read the graph at ``path`` with the weights and times that ``model`` can use.

    Times that cannot be read are an error only if they would be used.

    Args:
        asked: the kind of weights that the user asked for, ``"auto"`` or None.
        default: whether the user named no model.
    """
    from shyre.observations import Periods

    who = f"a model trained {'with' if model.multiplicity else 'without'} multiplicities"
    who = who if model.weights in (None, *COUNTS) else f"a model for --weights {model.weights}"
    if Periods in map(type, model.observations) and reading["time"] is None:
        reading = reading | {"time": True}
    elif default and model.weights != CONFIDENCE:
        reading = reading | {"time": reading["time"] or "auto"}
    return read_for(who, model.weights, asked, path, reading, default)


def read_groups(
    path: Path | None, time_format: str | None, zone: str | None = None, roles: str | None = None
) -> "Hypergraph | None":
    """Read the file of ``--known`` or ``--history``, with times if it clearly has them.

    The result is None if ``path`` is. ``roles`` is the ``projection`` to read it with.
    """
    if path is None:
        return None
    with stage("read"):
        reading: options.Reading = {"time_format": time_format, "timezone": zone}
        groups = files.read_hypergraph(path, time="auto", projection=roles, **reading)
    if not len(groups):
        raise FileError(path, "has no hyperedges")
    return groups


def read_for(
    who: str, used: str | None, asked: str | None, path: Path, reading: options.Reading, free: bool
) -> "Graph":
    """Read the graph at ``path`` with the weights that a model or baseline uses.

    Args:
        who: the method, as messages name it.
        used: the kind of weights that the method uses, or None.
        asked: the kind that the user asked for, or None.
        free: whether ``--weights`` can change what the method uses. If not, the reader's advice on
            that flag is dropped from notes and errors.
    """
    if asked in (AUTO, NONE):
        used = used or asked
    elif asked and not used:
        log.info(f"--weights has no effect: {who} ignores the weights")
    divided = asked == NORMALIZED and used in COUNTS

    def amend(note: str) -> str:
        ignored = r"^(.*(?:are ignored|count once));.*"
        return note if free else re.sub(ignored, rf"\1 by {who}", note)

    try:
        with stage("read"), notes_through(amend):
            return files.read_graph(path, weights=asked if divided else used, **reading)
    except FileError as error:
        if free or not re.search("leave out --weights|which --weights", error.cause):
            raise
        need = "counts" if used in COUNTS else "its own kind"
        cause = error.cause.replace("leave out --weights", "use another method")
        raise FileError(error.path, f"{cause} ({who} needs {need})", error.line) from None
