"""A figure with a row for each group, a column for each node, and times or probabilities."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shyre.drawing.marks import draw_place
from shyre.drawing.part import SIZES, Part
from shyre.drawing.style import INK, TextFigure
from shyre.drawing.text import plain
from shyre.hypergraphs.ends import LINE

_CELL, _GAP = 0.145, 0.2  # inches
_BAND = "#f0f2f5"


def matrix(part: Part) -> Figure:
    """Draw the groups as rows of a matrix, with a dot for each member.

    Groups are sorted by their first time if they have times, and nodes by their first group.
    """
    shown, colours = part.shown, [SIZES[size] for size in part.sizes]
    order = np.arange(len(part.members))
    if shown.seen is not None:
        order = np.argsort(shown.seen.members[shown.seen.offsets[:-1]], kind="stable")
    rows = np.argsort(order)
    nodes = [0] * part.centred + [node for group in order for node in sorted(part.members[group])]
    nodes = list(dict.fromkeys([*nodes, *range(len(part.names))]))
    column = np.argsort(nodes)

    left, height = _CELL * len(nodes), _CELL * max(len(rows), 1)
    side = 3.0 if shown.seen is not None else 0.9 * (shown.groups.probabilities is not None)
    width = left + _GAP + side
    figure, limits = TextFigure((width, height)), (max(len(rows), 1) - 0.5, -0.5)
    panel = figure.add_axes((0, 0, left / width, 1), xlim=(-0.5, len(nodes) - 0.5), ylim=limits)
    panel.set_xticks(range(len(nodes)), [part.names[node] for node in nodes], rotation=90, size=8)
    panel.get_xticklabels()[0].set_fontweight("bold" if part.centred else "normal")
    panel.tick_params(labeltop=True, labelbottom=False, labelleft=False, length=0)
    panel.spines[:].set_visible(False)
    for x in range(0, len(nodes), 2):
        panel.axvspan(x - 0.5, x + 0.5, color=_BAND, lw=0, zorder=0)
    places, lines = part.places or [{}] * len(rows), shown.shape == LINE
    looks = zip(rows, part.members, colours, part.doubtful, places, strict=True)
    for row, group, colour, doubtful, own in looks:
        xs = np.sort(column[list(group)])
        panel.plot(xs[[0, -1]], [row, row], color=colour, lw=0.7, ls="--" if doubtful else "-")
        marked = {node: place for node, place in own.items() if lines or not place}
        for node, place in marked.items():
            draw_place(
                panel,
                (column[node], row),
                place,
                colour if lines else INK,
                None if lines else (1, 0),
            )
        xs = np.setdiff1d(xs, column[list(marked)])
        face = "white" if doubtful else colour
        panel.scatter(xs, [row] * len(xs), s=30, facecolors=face, edgecolors=colour, zorder=3)
    if side:
        beside = figure.add_axes((1 - side / width, 0, side / width, 1), ylim=limits, yticks=[])
        beside.spines[["left", "bottom"]].set_visible(False)
        beside.spines["top"].set_visible(True)
        beside.xaxis.tick_top()
        beside.tick_params(labelsize=8, color=INK)
        for y in range(0, len(rows), 2):
            beside.axhspan(y - 0.5, y + 0.5, color=_BAND, lw=0, zorder=0)
        (_probabilities if shown.seen is None else _times)(beside, part, rows, colours)
    return figure


def _probabilities(panel: Axes, part: Part, rows: np.ndarray, colours: list[str]) -> None:
    panel.barh(rows, part.shown.groups.columns()["probability"], 0.6, color=colours)
    panel.set_xlim(0, 1)
    panel.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
    panel.set_title("Probability", size=8, weight="normal")


def _times(panel: Axes, part: Part, rows: np.ndarray, colours: list[str]) -> None:
    times, seen, spans = part.shown.times, part.shown.seen, part.shown.spans
    assert times is not None and seen is not None
    places = np.arange(len(times)) if times.dtype == object else times
    for row, at, colour in zip(rows, seen, colours, strict=True):
        look: dict[str, Any] = {"marker": "|", "ms": 7, "mew": 1.5, "lw": 1.2 if spans else 0}
        panel.plot(places[list(at)], [row] * len(at), color=colour, **look)
    if times.dtype == object:
        ticks = np.unique(np.linspace(0, len(times) - 1, 12).round().astype(int))
        panel.set_xticks(ticks, [plain(label, 20) for label in times[ticks]], rotation=90)
    elif times.dtype.kind == "M":
        panel.xaxis.set_major_locator(dates := AutoDateLocator(minticks=2, maxticks=6))
        panel.xaxis.set_major_formatter(ConciseDateFormatter(dates))
        panel.xaxis.get_offset_text().set_fontsize(8)
    else:
        panel.xaxis.set_major_locator(MaxNLocator(3, integer=times.dtype.kind == "i"))
        panel.ticklabel_format(axis="x", style="plain", useOffset=False)
    title = "First to last seen" if spans else "Seen at"
    panel.set_title(title, size=8, weight="normal", loc="left")
