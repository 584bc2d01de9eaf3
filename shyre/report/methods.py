"""The tables and figures that compare the methods' reconstructions."""

from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from shyre.drawing import style
from shyre.drawing.style import BLUE, GREY, ORANGE, Picture, colours, key_line, legend, panels
from shyre.drawing.text import plain
from shyre.report.runs import Run
from shyre.report.scores import stage_seconds
from shyre.report.study import Shape, Study
from shyre.report.table import ReportTable

_ERRORS = {"Error I": "error_1", "Error II": "error_2", "other": "other"}
_LARGEST_SIZE = 12
_PALE = "#d5dbe1"
Bars = Mapping[str, Mapping[str, Mapping[str, float]]]  # by panel, bar and part


def error_items(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    bars = {
        study.title: {
            name: {kind: 100 * outcome.errors[key] for kind, key in _ERRORS.items()}
            for name, outcome in study.outcomes.items()
        }
        for study in studies
    }
    figure = _bars(bars, dict(zip(_ERRORS, (BLUE, ORANGE, GREY), strict=True)), "percent")
    caption = (
        "Mistakes, which add up to 100 − Jaccard. Error I is a missed nested hyperedge, Error II "
        "is any other mistake that Max Clique makes too, and the rest are the method's own."
    )
    yield Picture.of("errors", caption, figure)
    records = [
        {"data": study.title, "method": outcome.run.label, "seed": outcome.run.record.seed}
        | bars[study.title][name]
        for study in studies
        for name, outcome in study.outcomes.items()
    ]
    caption = "The mistakes as a table, with the run that stands for each method from here on."
    yield ReportTable.of("errors", caption, records, 2)


def shape_items(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    yield _sizes(studies)
    yield _components(studies)
    records = [
        {"data": study.title, "method": name}
        | {key.replace("_", " "): value for key, value in shape.properties.items()}
        for study in studies
        for name, shape in _shapes(study)
    ]
    yield ReportTable.of("properties", "The four properties.", records, 2)


def storage_items(studies: list[Study]) -> Iterator[ReportTable | Picture]:
    bars, records = {}, []
    for study in studies:
        stored = [("projection", study.facts["storage"]["projection"])]
        stored += [(name, shape.storage) for name, shape in _shapes(study)]
        bars[study.title] = {
            name: {name if position < 2 else "reconstruction": size / 1000}
            for position, (name, size) in enumerate(stored)
        }
        records += [{"data": study.title, "stored": name, "bytes": size} for name, size in stored]
    figure = _bars(bars, {"projection": GREY, "truth": style.PURPLE, "reconstruction": BLUE}, "kB")
    caption = "Storage, at 8 bytes for each node of an edge or hyperedge."
    yield Picture.of("storage", caption, figure)
    yield ReportTable.of("storage", "Storage in bytes.", records, 2)


def time_picture(chosen: dict[str, dict[str, Run]]) -> Picture:
    bars = {
        title: {name: stage_seconds([run]) for name, run in runs.items()}
        for title, runs in chosen.items()
    }
    seen: set[str] = set()
    for seconds in (seconds for panel in bars.values() for seconds in panel.values()):
        total = seconds.pop("total")
        for stage in [s for s in seconds if s != "other" and seconds[s] <= 0.02 * total]:
            seconds["other"] += seconds.pop(stage)
        seen.update(seconds)
    stages = colours(seen - {"other"}) | {"other": _PALE}
    caption = "Wall-clock time of one run of each method. Stages under 2% count as other."
    return Picture.of("time", caption, _bars(bars, stages, "seconds"))


def _shapes(study: Study) -> list[tuple[str, Shape]]:
    return [("truth", study.truth), *((name, o.shape) for name, o in study.outcomes.items())]


def _bars(bars: Bars, parts: dict[str, str], unit: str) -> Figure:
    most = max(map(len, bars.values()))
    figure, axes = panels(list(bars), 0.95 + 0.2 * most, 3)
    for panel, rows in zip(axes, bars.values(), strict=True):
        left = np.zeros(len(rows))
        for part, colour in parts.items():
            widths = np.array([row.get(part, 0) for row in rows.values()])
            shown = np.flatnonzero(widths)
            panel.barh(shown, widths[shown], 0.7, left[shown], color=colour)
            left += widths
        panel.set_yticks(range(len(rows)), [plain(name, 22) for name in rows])
        panel.set(xlabel=unit, xlim=(0, 1.04 * left.max() or 1), ylim=(most - 0.5, -0.5))
        panel.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        panel.tick_params("y", length=0)
    legend(figure, {part: Patch(color=colour) for part, colour in parts.items()}, 7)
    return figure


def _sizes(studies: list[Study]) -> Picture:
    figure, axes = panels([study.title for study in studies])
    methods = colours(name for study in studies for name in study.outcomes)
    for panel, study in zip(axes, studies, strict=True):
        top = min(max(len(shape.sizes) - 1 for _, shape in _shapes(study)), _LARGEST_SIZE)
        sizes = np.arange(1, top + 1)
        for position, (name, shape) in enumerate(_shapes(study)):
            bins = np.arange(len(shape.sizes)).clip(max=top)
            binned = np.bincount(bins, shape.sizes, top + 1)[1:]
            if position:
                counts = np.where(binned, binned, np.nan)
                panel.plot(sizes, counts, ".-", color=methods[name], lw=1.1)
            else:
                panel.bar(sizes, binned, color=_PALE)
        panel.set(yscale="log", xlabel="size", ylabel="hyperedges")
        panel.set_ylim(bottom=0.7)
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        style.log_ticks(panel.yaxis)
    lines = {name: key_line(colour, marker=".") for name, colour in methods.items()}
    legend(figure, {"truth": Patch(color=_PALE), **lines})
    caption = f"Hyperedges by size. Size {_LARGEST_SIZE} takes in all larger ones."
    return Picture.of("sizes", caption, figure)


def _components(studies: list[Study]) -> Picture:
    entries = [(study.title, *entry) for study in studies for entry in _shapes(study)]
    table = np.log1p([list(shape.properties.values()) for *_, shape in entries])
    table = (table - table.mean(axis=0)) / table.std(axis=0).clip(min=1e-9)
    left, singular, _ = np.linalg.svd(table, full_matrices=False)
    points, shares = left * singular, singular**2 / max((singular**2).sum(), 1e-12)
    data = colours(study.title for study in studies)
    methods = sorted({name for study in studies for name in study.outcomes})
    marks = dict(zip(methods, cycle("o^vD<>PX*ph1234+x"))) | {"truth": "s"}
    figure = Figure((11, 5.6), layout="constrained")
    panel = figure.add_subplot()
    for (title, name, _), point in zip(entries, points, strict=True):
        if name == "truth":
            truth = point
            panel.plot(*point[:2], "s", ms=14, mfc="none", mec=data[title], mew=2)
        else:
            panel.plot(*np.c_[truth, point][:2], color=data[title], lw=0.6, alpha=0.35)
            panel.plot(*point[:2], marks[name], color=data[title], ms=7, alpha=0.8)
    panel.set_xlabel(f"first component ({shares[0]:.0%} of the variance)")
    panel.set_ylabel(f"second component ({shares[1]:.0%})")
    by_method = {n: key_line(style.INK, ls="", marker=m, mfc="none") for n, m in marks.items()}
    keys: dict[Any, Mapping[str, Artist]] = {
        "outside left upper": {title: Patch(color=colour) for title, colour in data.items()},
        "outside right upper": by_method,
    }
    for side, key in keys.items():
        figure.legend(key.values(), [plain(n, 22) for n in key], loc=side)
    caption = (
        "Principal components of the number of hyperedges, the mean and deviation of their sizes "
        "and the mean degree, each as a standardised log(1 + x). Lines lead to the truth."
    )
    return Picture.of("properties", caption, figure)
