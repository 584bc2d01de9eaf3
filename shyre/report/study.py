"""The analyses that need the hypergraphs themselves, and not only the runs' metrics.

They are done once for each data set, with one run of each method.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from shyre.analysis import analyze, error_split, properties, storage
from shyre.analysis.statistics import RhoRow
from shyre.drawing.figure import draw
from shyre.errors import LimitError, ShyreError
from shyre.files import read_hypergraph
from shyre.hypergraphs import Hypergraph, Projection, maximal_cliques
from shyre.hypergraphs.ends import DIRECTED
from shyre.report.recall import Curve, Side, recall_curves
from shyre.report.runs import Run, grouped
from shyre.report.sources import Origin, load_data
from shyre.run.folder import RECONSTRUCTION
from shyre.sampling.cells import cells
from shyre.weights import SUMS

Note = Callable[[str], None]


@dataclass
class Shape:
    """A hypergraph's summary statistics. ``sizes[k]`` counts its hyperedges of ``k`` nodes."""

    sizes: np.ndarray
    properties: dict[str, float]
    storage: int

    @classmethod
    def of(cls, hypergraph: Hypergraph) -> "Shape":
        sizes = np.bincount(hypergraph.hyperedges.sizes, minlength=1)
        return cls(sizes, properties(hypergraph), storage(hypergraph))


@dataclass
class Outcome:
    """One run's reconstruction, as its summary statistics and its ``error_split``."""

    run: Run
    shape: Shape
    errors: dict[str, float]


@dataclass
class Study:
    """The analyses of one data set.

    Attributes:
        truth: the summary statistics of the query.
        facts: the result of ``analyze`` for the query.
        rho: the ρ(n, k) rows of the training hypergraph, then those of the query.
        recall: each sampler's recall curve, by name.
        outcomes: each method's reconstruction, by name.
        drawing: the name of the best method on validation, and a figure of its reconstruction.
    """

    title: str
    truth: Shape
    facts: dict[str, Any]
    rho: list[list[RhoRow]] = field(default_factory=list)
    recall: dict[str, Curve] = field(default_factory=dict)
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    drawing: tuple[str, Figure] | None = None


def plainest(runs: list[Run]) -> dict[str, dict[str, Run]]:
    """Choose one run to represent each method on each data set, as ``result[data set][method]``.

    It is the finished run with the fewest overrides and then the lowest seed. Runs on all of the
    training labels go first.
    """

    def departures(run: Run) -> tuple[Any, ...]:
        as_paper = "experiment=paper" in run.variant
        return _is_scarce(run), len(run.variant), not as_paper, run.variant, run.record.seed

    chosen: dict[str, dict[str, Run]] = {}
    finished = sorted((run for run in runs if run.finished), key=departures)
    for origin, group in grouped(finished, Origin.of).items():
        title, number = origin.title, 1
        while title in chosen:
            title = f"{origin.title} ({(number := number + 1)})"
        chosen[title] = {name: same[0] for name, same in sorted(grouped(group, _method).items())}
    return dict(sorted(chosen.items(), key=lambda item: ("→" in item[0], item[0])))


def study(title: str, runs: dict[str, Run], note: Note) -> Study | None:
    """Analyse a data set and the reconstructions of ``runs``, and ``note`` what is left out."""
    first = next(iter(runs.values()))
    if (origin := Origin.of(first)).projection in DIRECTED or origin.timed:
        kind = "directions" if origin.projection in DIRECTED else "periods"
        note(f"{title}: its groups have {kind}, so the figures about cliques are left out.")
        return None
    try:
        train, query = load_data(first)
        found = Study(title, Shape.of(query), analyze(query))
    except (ValueError, OSError, MemoryError) as error:
        note(f"{title}: the figures that need its data are left out. {error}")
        return None
    try:
        sides = _side(train), _side(query)
        found.rho = [[RhoRow(n=c.n, k=c.k, rho=c.rho) for c in side.cells] for side in sides]
        found.recall = recall_curves(*sides)
    except LimitError:
        note(f"{title}: ρ and recall are left out, as it has too many maximal cliques to list.")
    # The drawing is of the best method on validation, so that the query chooses nothing.
    for name, run in sorted(runs.items(), key=lambda item: -item[1].metrics.get("val/jaccard", -1)):
        try:
            predicted, errors = _reconstruction(run, query)
        except ShyreError as error:
            note(f"{title}, {name}: its reconstruction is left out. {error}")
            continue
        found.outcomes[name] = Outcome(run, Shape.of(predicted), errors)
        found.drawing = found.drawing or (name, draw(query.project(), predicted, query))
    found.outcomes = dict(sorted(found.outcomes.items()))
    return found


def _is_scarce(run: Run) -> bool:
    return run.setting("data", "label_fraction") not in (None, 1)


def _method(run: Run) -> str:
    weighted = any(run.setting("data", key) for key in ("multiplicity", "repeats"))
    weighted |= run.setting("data", "weights") in SUMS
    return run.record.method + (" + weights" if weighted else "")


def _side(hypergraph: Hypergraph) -> Side:
    graph = hypergraph.project()
    projection = Projection(graph, maximal_cliques(graph))
    return Side(projection, hypergraph.hyperedges, cells(projection, hypergraph.hyperedges))


def _reconstruction(run: Run, query: Hypergraph) -> tuple[Hypergraph, dict[str, float]]:
    path = run.folder / RECONSTRUCTION
    empty = path.is_file() and not path.stat().st_size
    written = Hypergraph.of([]) if empty else read_hypergraph(path, format="lines")
    predicted = written.over(query.labels).distinct()
    errors = error_split(predicted, query)
    if abs(1 - sum(errors.values()) - run.metrics["test/jaccard"]) > 1e-9:
        raise ShyreError(f"{path} does not get its recorded score: it or the query has changed")
    return predicted, errors
