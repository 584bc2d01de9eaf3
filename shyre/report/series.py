"""Plots of a score against a setting that the runs vary, with a panel for each series of runs."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from shyre.report.runs import K, Run
from shyre.report.scores import spread
from shyre.report.study import Note

_MOST_PANELS = 16


def first_panels(series: Collection[K], setting: str, note: Note) -> list[K]:
    """Return the series that a figure has room for, and ``note`` it if there are more."""
    if len(series) > _MOST_PANELS:
        note(f"Only the first {_MOST_PANELS} series of {setting} are plotted; the table has all.")
    return list(series)[:_MOST_PANELS]


def plot_scores(panel: Axes, runs: dict[float, list[Run]], metric: str, colour: str) -> Line2D:
    """Plot the mean and deviation of a score at each value of the setting, and return the line."""
    mean, deviation = np.array([spread(same, metric) for same in runs.values()], float).T
    return panel.errorbar(list(runs), mean, deviation, fmt="o-", ms=4, c=colour).lines[0]
