"""Reading the inputs of ``shyre reconstruct`` as its method needs them."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from shyre import files
from shyre.cli import options
from shyre.cli.printing import notes_through
from shyre.errors import FileError
from shyre.progress import log, stage
from shyre.weights import COUNTS

if TYPE_CHECKING:
    from shyre.estimator import Reconstructor
    from shyre.hypergraphs import Graph, Hypergraph


def read_query(
    model: "Reconstructor", asked: str | None, path: Path, reading: options.Reading, default: bool
) -> "Graph":
    """The graph for a model. Times that cannot be read are refused only if they would be used."""
    from shyre.observations import Periods

    who = f"a model trained {'with' if model.multiplicity else 'without'} multiplicities"
    who = who if model.weights in (None, *COUNTS) else f"a model for --weights {model.weights}"
    if Periods in map(type, model.observations) and reading["time"] is None:
        reading = reading | {"time": True}
    elif default and model.weights in (None, *COUNTS) and not model.noisy:
        reading = reading | {"time": reading["time"] or "auto"}
    return read_for(who, model.weights, asked, path, reading, default)


def read_groups(path: Path | None, time_format: str | None) -> "Hypergraph | None":
    """Known or earlier groups, with any times that are plainly there."""
    if path is None:
        return None
    with stage("read"):
        groups = files.read_hypergraph(path, time="auto", time_format=time_format)
    if not len(groups):
        raise FileError(path, "has no hyperedges")
    return groups


def read_for(
    who: str, used: str | None, asked: str | None, path: Path, reading: options.Reading, free: bool
) -> "Graph":
    """The graph with the weights that the method uses.

    Unless the user is ``free`` to choose them, the reader's advice on ``--weights`` is dropped.
    """
    if asked and not used:
        log.info(f"--weights has no effect: {who} ignores the weights")

    def amend(note: str) -> str:
        ignored = r"^(.*(?:are ignored|count once));.*"
        return note if free else re.sub(ignored, rf"\1 by {who}", note)

    try:
        with stage("read"), notes_through(amend):
            return files.read_graph(path, weights=used, **reading)
    except FileError as error:
        if free or not re.search("leave out --weights|which --weights", error.cause):
            raise
        need = "counts" if used in COUNTS else "its own kind"
        cause = error.cause.replace("leave out --weights", "use another method")
        raise FileError(error.path, f"{cause} ({who} needs {need})", error.line) from None
