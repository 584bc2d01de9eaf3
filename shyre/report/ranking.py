"""The methods in order, over several data sets."""

from collections.abc import Iterator
from itertools import combinations, count
from statistics import fmean, stdev
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import rankdata

from shyre.drawing.style import BLUE, GREY, INK, Picture
from shyre.drawing.text import short_names
from shyre.report.comparisons import MOST_METHODS, differences
from shyre.report.runs import Run
from shyre.report.significance import LEVEL, clear_winner, mean_by_seed
from shyre.report.table import Entry, ReportTable
from shyre.report.tasks import Method, methods_by_task, started_from

_CAPTION = (
    "Methods by their mean Jaccard × 100 over the {count} data sets on which all of them finished"
    "{task}. The deviation is that of the mean, over seeds. A mean is bold, and a method is best "
    "on a data set, only if it leads every other by more than the noise of the seeds."
)
_RANKS = (
    "Each method's mean rank over those data sets, where 1 is best. A bar joins methods of which "
    "the corrected signed-rank test tells no two apart, at the 5% level."
)


def ranking_items(runs: list[Run]) -> Iterator[ReportTable | Picture]:
    """Yield tables that rank the methods of each task, and diagrams of their mean ranks.

    There is a table for each list of two or more data sets that some method finished. It ranks the
    methods that finished on all of those, and its caption names the others.
    """
    numbers = count(1)
    for task, methods in methods_by_task(runs).items():
        lists = {tuple(sorted(method.done)) for method in methods if len(method.done) > 1}
        for names in sorted(lists, key=lambda n: (-len(n), n)) if len(methods) > 1 else ():
            lacking = {m.label: ", ".join(sorted({*names} - m.done.keys())) for m in methods}
            caption = _CAPTION.format(count=len(names), task=task and f", with {task}")
            if others := "; ".join(f"{label} on {data}" for label, data in lacking.items() if data):
                caption += f" Not ranked, for lack of a finished run: {others}."
            ranked = [
                Method(method.label, [run for name in names for run in method.done[name]])
                for method in methods
                if not lacking[method.label]
            ]
            number = next(numbers)
            yield (table := _table(f"ranking-{number}", caption, ranked, names))
            if 1 < len(ranked) <= MOST_METHODS:
                ranks = {record["method"]: record["mean rank"] for record in table.records}
                yield Picture.of(f"ranks-{number}", _RANKS, _diagram(ranks, _told_apart(ranked)))


def undivided(order: list[str], apart: set[frozenset[str]]) -> list[tuple[int, int]]:
    """Return ``(first, last)`` for each maximal run of methods in ``order`` that do not differ.

    ``apart`` has the pairs that differ significantly. The runs are the bars of a critical
    difference diagram, so those of a single method are left out.

    >>> undivided(list("abcd"), {frozenset("ac"), frozenset("cd")})
    [(0, 1), (1, 2)]
    """
    stretches: list[tuple[int, int]] = []
    for first in range(len(order)):
        last = first
        while last + 1 < len(order) and apart.isdisjoint(
            map(frozenset, combinations(order[first : last + 2], 2))
        ):
            last += 1
        if last > max(first, stretches[-1][1] if stretches else 0):
            stretches.append((first, last))
    return stretches


def _told_apart(methods: list[Method]) -> set[frozenset[str]]:
    tested = (record for record in differences(methods) if record["corrected p"] is not None)
    return {frozenset((r["method"], r["other"])) for r in tested if r["corrected p"] < LEVEL}


def _table(name: str, caption: str, methods: list[Method], names: tuple[str, ...]) -> ReportTable:
    scores = {method.label: method.scores() for method in methods}
    overall = {label: mean_by_seed(list(own.values())) for label, own in scores.items()}
    wins = [clear_winner({label: own[data] for label, own in scores.items()}) for data in names]
    means = np.array([[fmean(own[data].values()) for data in names] for own in scores.values()])
    records: list[dict[str, Any]] = [
        {
            "method": label,
            "mean": float(row.mean()),
            "deviation": stdev(overall[label].values()) if len(overall[label]) > 1 else None,
            "mean rank": float(rank.mean()),
            "best on": wins.count(label),
            "most behind the best": float((means.max(axis=0) - row).max()),
        }
        for label, row, rank in zip(scores, means, rankdata(-means.round(2), axis=0), strict=True)
    ]
    table = ReportTable.of(name, caption, sorted(records, key=lambda record: -record["mean"]))
    starts, winner = {m.label: started_from(m.runs) for m in methods}, clear_winner(overall)
    for place, record in enumerate(table.records):
        record["started from"] = start = starts[record["method"]]
        table.rows[place][0] = Entry(record["method"], start and f"tuned from {start}")
        if record["method"] == winner:
            table.best.add((place, 1))
    return table


def _diagram(ranks: dict[str, float], apart: set[frozenset[str]]) -> Figure:
    order = sorted(ranks, key=ranks.__getitem__)
    bars, places = undivided(order, apart), range(len(order))
    figure = Figure((11, 0.8 + 0.3 * len(order)), layout="constrained")
    panel = figure.add_subplot(xlabel="mean rank", ylim=(len(order) - 0.5, -0.5))
    step = len(order) / 50
    panel.hlines(places, 1, [ranks[label] for label in order], GREY, lw=0.8)
    panel.plot([ranks[label] for label in order], places, "o", color=BLUE)
    for column, (first, last) in enumerate(bars, 1):
        panel.vlines(1 - step * column, first - 0.2, last + 0.2, INK, lw=3)
    panel.set(xlim=(1 - step * (len(bars) + 1), len(order) + step), xticks=np.add(places, 1))
    panel.set_yticks(places, short_names(order, 50))
    panel.tick_params("y", length=0)
    panel.spines["left"].set_visible(False)
    return figure
