"""Tables and figures of two ablations: leaving out a count feature, and varying the budget."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import rankdata

from shyre.drawing.style import BLUE, ORANGE, Picture, legend, log_ticks, panels
from shyre.report.runs import Run, grouped
from shyre.report.scores import spread
from shyre.report.series import first_panels, plot_scores
from shyre.report.study import Note
from shyre.report.table import Entry, ReportTable

_FEATURES = (
    "1 size",
    "2 mean degree",
    "3 neighbours' mean degree",
    "4 maximal cliques on a node",
    "5 maximal cliques on a pair",
    "6 every pair in two or more",
    "7 clustering coefficient",
    "8 size of the holding cliques",
)
_SCORES = {"val/jaccard": ORANGE, "test/jaccard": BLUE}


def feature_items(runs: list[Run], note: Note) -> Iterator[ReportTable | Picture]:
    """Rank the count features by the score without each, and yield a figure and a table."""
    ranking = [r for r in runs if r.finished and "experiment=feature-ranking" in r.variant]
    columns = []
    for group in grouped(ranking, _all_but_the_feature).values():
        by_feature = grouped(group, lambda run: str(run.setting("model", "features", 0, "without")))
        means = {key: spread(same, "test/jaccard")[0] for key, same in by_feature.items()}
        scores = [means.get(f"[{number}]") for number in range(1, len(_FEATURES) + 1)]
        if None in scores:
            note(f"{group[0].record.data}: features are not ranked until each has been left out.")
        else:
            columns.append((group[0].record.data, scores, rankdata(scores), means.get("[]")))
    if not columns:
        return
    mean_ranks = np.mean([ranks for _, _, ranks, _ in columns], axis=0)
    order = np.argsort(mean_ranks, kind="stable")
    figure = Figure((11, 3), layout="constrained")
    panel = figure.add_subplot(xlabel="mean rank", xlim=(0, 8.5))
    bars = panel.barh([_FEATURES[i] for i in order], mean_ranks[order], 0.7, color=BLUE)
    panel.bar_label(bars, fmt="%.1f", padding=3)
    panel.invert_yaxis()
    caption = "Rank 1 is the feature whose absence costs most. Ties share their ranks."
    yield Picture.of("feature-ranks", caption, figure)
    rows, records = [], []
    for i in order:
        rows.append([Entry(_FEATURES[i]), Entry(f"{mean_ranks[i]:.2f}")])
        for data, scores, ranks, full in columns:
            change = "" if full is None else f"{scores[i] - full:+.2f}"  # type: ignore[operator]
            rows[-1].append(Entry(f"{scores[i]:.2f}", change))
            record = {"feature": _FEATURES[i], "data": data, "jaccard": scores[i], "with all": full}
            records.append(record | {"rank": ranks[i], "mean rank": mean_ranks[i]})
    headings = ["without", "mean rank", *(column[0] for column in columns)]
    caption = "Jaccard × 100 without each feature, and the change from the model with all eight."
    yield ReportTable("feature-ranks", caption, headings, rows, records)


def budget_items(runs: list[Run], note: Note) -> Iterator[ReportTable | Picture]:
    """Yield a figure and a table of scores by budget, for runs that differ only in it or seed."""
    trained = [run for run in runs if "val/jaccard" in run.metrics and _budget(run)]
    series = {}
    for key, group in sorted(grouped(trained, _all_but_the_budget).items()):
        by_budget = grouped(sorted(group, key=_budget), _budget)
        if len(by_budget) > 1:
            series[key] = by_budget
    if not series:
        return
    shown = first_panels(series, "budgets", note)
    figure, axes = panels([f"{data}, {label.split()[0]}" for data, label in shown])
    for panel, key in zip(axes, shown, strict=True):
        lines = {name: plot_scores(panel, series[key], name, c) for name, c in _SCORES.items()}
        panel.set(xscale="log", xlabel="budget", ylabel="Jaccard × 100")
        log_ticks(panel.xaxis)
    legend(figure, lines)
    caption = "Choose a budget by val/jaccard, which never sees the query."
    yield Picture.of("budget", caption, figure)
    records = [
        {"data": data, "method": label, "budget": budget, "seeds": len(same)}
        | {metric: spread(same, metric)[0] for metric in _SCORES}
        for (data, label), by_budget in series.items()
        for budget, same in by_budget.items()
    ]
    yield ReportTable.of("budget", "The means by budget, in the order of the panels.", records, 2)


def _budget(run: Run) -> float:
    budget = run.setting("sampler", "budget")
    return budget if isinstance(budget, int | float) and 0 < budget < np.inf else 0


def _all_but_the_budget(run: Run) -> tuple[str, str]:
    rest = [word for word in run.variant if not word.partition("=")[0].endswith("budget")]
    return run.record.data, " ".join([run.record.method, *rest])


def _all_but_the_feature(run: Run) -> tuple[Any, ...]:
    model = run.setting("model")
    settings = list(map(run.setting, ("data", "sampler", "decoder", "trainer", "preparation")))
    rest = {**model, "features": None} if isinstance(model, dict) else None
    return run.record.data, repr(settings), repr(rest)
