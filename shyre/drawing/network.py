"""A figure of groups over their nodes: as outlines, or as marks joined to their members."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from shyre.drawing.marks import draw_mark, draw_name, draw_nodes, draw_place, mark_places
from shyre.drawing.outlines import are_true, layout, margins, outline
from shyre.drawing.part import SIZES, Part
from shyre.drawing.style import GREY, TextFigure, text_width
from shyre.hypergraphs.ends import LINE

_UNIT, _WIDEST = 0.62, 8.0  # inches: between neighbours, and of the whole figure
_TEXT = 8  # points


def network(part: Part, form: str, seed: int) -> Figure | None:
    """Draw the groups over their nodes. Return None if ``form`` is "auto" and that is illegible."""
    count, groups = len(part.names), part.members
    if form == "auto" and sum(map(len, groups)) > 1.6 * count + 8:
        return None
    points, margin = _spread(layout(count, part.edges, groups, seed)), margins(groups)
    outlined = form != "marks" and part.places is None and are_true(points, margin)
    places, clear = ({}, True) if outlined else mark_places(points, groups)
    marked = np.array([*points, *places.values()])
    unit = float(np.clip((_WIDEST - 1.5) / (np.ptp(marked[:, 0]) + 1), 0.42, _UNIT))
    boxes = np.array([[text_width(name, _TEXT) + 3, _TEXT + 2] for name in part.names])  # points
    halves = boxes / 144 / unit
    centres, covered = _label_places(points, halves, marked)
    if form == "auto" and (covered or not clear):
        return None
    low = np.minimum(marked.min(axis=0) - 0.55, (centres - halves).min(axis=0))
    high = np.maximum(marked.max(axis=0) + 0.55, (centres + halves).max(axis=0))
    figure = TextFigure(tuple(unit * (high - low)))
    panel = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    panel.set_axis_off()
    panel.add_collection(LineCollection(list(points[part.edges]), colors=GREY, linewidths=0.6))
    looks = zip(groups, part.sizes, part.doubtful, strict=True)
    for group, size, doubtful in sorted(looks, key=lambda look: -len(look[0])):
        colour, line, members = SIZES[size], "--" if doubtful else "-", points[list(group)]
        if outlined:
            corners, fill = outline(members, margin[group]), to_rgba(colour, 0.18)
            panel.add_patch(Polygon(corners, lw=1.2, facecolor=fill, edgecolor=colour, ls=line))
        else:
            draw_mark(panel, places[group], members, colour, line)
    for group, size, own in zip(groups, part.sizes, part.places or (), strict=False):
        for node, place in own.items():
            outward = points[node] - places[group]
            towards = None if part.shown.shape == LINE else outward if place else -outward
            draw_place(panel, places[group] + outward / 2, place, SIZES[size], towards)
    _name(panel, part, points, centres)
    return figure


def _spread(points: np.ndarray) -> np.ndarray:
    """Return the positions with nodes that lie too close pushed apart."""
    points = points + 1e-3 * np.random.default_rng(0).normal(size=points.shape)
    for _ in range(40):
        away = points[:, None] - points
        gaps = np.linalg.norm(away, axis=2, keepdims=True)
        points = points + 0.3 * (away / gaps.clip(min=1e-9) * (0.9 - gaps).clip(min=0)).sum(axis=1)
    return points


def _label_places(
    points: np.ndarray, halves: np.ndarray, marked: np.ndarray
) -> tuple[np.ndarray, bool]:
    """Place each node's label on the side where it overlaps least with other labels and marks.

    Args:
        halves: ``(nodes, 2)``, half the width and height of each label.
        marked: the positions of all nodes and marks.

    Returns:
        The ``(nodes, 2)`` centres of the labels, and whether any still has over 15% overlap.
    """
    sides = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), *product((0.7, -0.7), (1, -1))])
    centres = points + (0, 1) * (halves + 0.08)
    sizes, worst = np.vstack([halves, np.full((len(marked), 2), 0.07)]), np.zeros(len(points))
    for _, node in product(range(3), range(len(points))):
        tries = points[node] + sides * (halves[node] + 0.08)
        gaps = np.abs(tries[:, None] - np.vstack([centres, marked]))
        areas = (halves[node] + sizes - gaps).clip(min=0).prod(axis=2)
        areas = np.delete(areas, node, axis=1).sum(axis=1)
        centres[node], worst[node] = tries[areas.argmin()], areas.min() / halves[node].prod() / 4
    return centres, bool(worst.max() > 0.15)


def _name(panel: Axes, part: Part, points: np.ndarray, centres: np.ndarray) -> None:
    draw_nodes(panel, points, 22)
    box = {"boxstyle": "round,pad=0.08", "facecolor": "white", "alpha": 0.6, "lw": 0}
    for node, (centre, name) in enumerate(zip(centres, part.names, strict=True)):
        weight = "bold" if part.centred and not node else "normal"
        draw_name(panel, centre, name, size=_TEXT, weight=weight, bbox=box)
