"""The tables and figures about the data sets themselves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shyre.analysis import rho_distance
from shyre.analysis.statistics import RhoRow
from shyre.drawing.style import BLUE, GREEN, ORANGE, PURPLE, Picture, legend, log_ticks, panels
from shyre.drawing.text import plain
from shyre.report.study import Study
from shyre.report.table import Entry, ReportTable

_LARGEST_CLIQUE = 20
_FACTS = ("nodes", "hyperedges", "mean_size", "size_deviation", "mean_degree", "maximal_cliques")
_LINES = [
    (BLUE, "--", 2),
    (BLUE, "-", 2),
    (ORANGE, "-", 1.2),
    (GREEN, "-", 1.2),
    (PURPLE, ":", 1.8),
]


def data_items(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    caption = "The query hypergraphs. Error I and II are Max Clique's mistakes, in percent."
    yield ReportTable.of("datasets", caption, [_facts(study) for study in studies])
    if listed := [study for study in studies if study.rho]:
        yield _heatmaps(listed)
        yield from _distances(listed)


def recall_items(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    if not (listed := [study for study in studies if study.recall]):
        return
    figure, axes = panels([study.title for study in listed])
    for panel, study in zip(axes, listed, strict=True):
        lines = {}
        for (name, curve), (colour, style, width) in zip(study.recall.items(), _LINES, strict=True):
            (lines[name],) = panel.plot(*curve, color=colour, ls=style, lw=width)
        budgets = [*study.recall.values()][-1][0]
        panel.set(xscale="log", xlim=budgets[[0, -1]], ylim=(0, 1.02))
        panel.set(xlabel="budget", ylabel="recall")
        log_ticks(panel.xaxis)
    legend(figure, lines, 5)
    caption = (
        "The share of the hyperedges that a sampler reaches. Algorithm 1 picks its cells on the "
        "training hypergraph, and is shown without the maximal cliques that a run adds for free. "
        "On the query, every sampler draws in step with the number of maximal cliques."
    )
    yield Picture.of("recall", caption, figure)


def _facts(study: Study) -> dict[str, Any]:
    facts = {key.replace("_", " "): study.facts[key] for key in _FACTS}
    errors = {"Error I": study.facts["error_1"], "Error II": study.facts["error_2"]}
    percent = {name: None if share is None else 100 * share for name, share in errors.items()}
    return {"data": study.title, **facts, **percent}


def _heatmaps(studies: list[Study]) -> Picture:
    titles = [title for study in studies for title in (study.title, "")]
    figure, axes = panels(titles, 2.2 if len(studies) > 2 else 2.8, 6 if len(studies) > 4 else 4)
    sides = [(study, side) for study in studies for side in (0, 1)]
    for panel, (study, side) in zip(axes, sides, strict=True):
        top = min(max(row["n"] for rows in study.rho for row in rows), _LARGEST_CLIQUE)
        grid = np.full((top, top), np.nan)
        for row in study.rho[side]:
            if row["n"] <= top:
                grid[row["n"] - 1, row["k"] - 1] = row["rho"]
        extent = (0.5, top + 0.5, top + 0.5, 0.5)
        scale = LogNorm(1e-4, 1, clip=True)
        image = panel.imshow(grid, "YlGnBu", scale, extent=extent, interpolation="none")
        panel.text(0.97, 0.9, ("training", "query")[side], ha="right", transform=panel.transAxes)
        panel.set(xlabel="k", ylabel="" if side else "n")
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    figure.colorbar(image, ax=axes, format="%g", location="top", shrink=0.35, aspect=30)
    caption = (
        "ρ(n, k): the chance that k nodes of a maximal clique of n nodes are a hyperedge, for n up "
        f"to {_LARGEST_CLIQUE}. White is zero. The sampler relies on each pair looking alike."
    )
    return Picture.of("rho", caption, figure)


def _on_one_grid(rows: list[RhoRow]) -> list[RhoRow]:
    """Return the ρ rows cut or padded to ``n ≤ 20``, so that all distances are over the same cells.

    Otherwise one huge clique would add so many empty cells that its data set seemed close to all.
    """
    corner = RhoRow(n=_LARGEST_CLIQUE, k=1, rho=0.0)
    return [corner, *(row for row in rows if row["n"] <= _LARGEST_CLIQUE)]


def _distances(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    own = [study for study in studies if "→" not in study.title]
    studies = own if len(own) > 1 else studies  # a transfer repeats another's row or column
    titles = [study.title for study in studies]
    trainings, queries = ([_on_one_grid(study.rho[side]) for study in studies] for side in (0, 1))
    gaps = 1000 * np.array([[rho_distance(a, b) for b in queries] for a in trainings])
    caption = (
        "The mean squared difference × 1,000 between the ρ of each training set and each query, "
        f"over all cells with n up to {_LARGEST_CLIQUE}."
    )
    rows = [
        [Entry(title), *(Entry(f"{gap:.2f}") for gap in row)]
        for title, row in zip(titles, gaps, strict=True)
    ]
    records = [
        {"training": titles[i], "query": titles[j], "distance": gap / 1000}
        for (i, j), gap in np.ndenumerate(gaps)
    ]
    yield ReportTable("rho-distances", caption, ["training \\ query", *titles], rows, records)
    if len(studies) > 1:
        figure = Figure((11, 1.3 + 0.3 * len(studies)), layout="constrained")
        panel = figure.add_subplot(xlabel="query", ylabel="training")
        image = panel.imshow(gaps, "YlGnBu_r", vmin=0, aspect="auto", interpolation="none")
        names = [plain(title, 24) for title in titles]
        panel.set_xticks(range(len(names)), names, rotation=35, ha="right")
        panel.set_yticks(range(len(names)), names)
        figure.colorbar(image)
        yield Picture.of("rho-distances", "The same distances. Darker is closer.", figure)
