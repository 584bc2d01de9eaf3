"""Drawing a group as a mark, a diamond with a line to each member.

Unlike an outline, a mark is unambiguous however the groups overlap.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D

from shyre.drawing.outlines import Group
from shyre.drawing.style import INK

_CLEAR = 0.14  # between a line and a node that it is not meant for
_APART = 0.34  # between a mark and a node or another mark
_TURNS = np.arange(400)
_SPIRAL = (0.07 * _TURNS**0.5 * np.exp(2.4j * _TURNS)).view(float).reshape(-1, 2)


def mark_places(points: np.ndarray, groups: list[Group]) -> tuple[dict[Group, np.ndarray], bool]:
    """Choose where to draw each group's mark, given the ``(nodes, 2)`` positions of the nodes.

    Returns:
        Each group's position, and whether all lines to members keep clear of other nodes and marks.
    """
    places: dict[Group, np.ndarray] = {}
    clear = True
    for group in sorted(groups, key=len):
        members = points[list(group)]
        taken = np.array([*points, *places.values()])
        tries, others = members.mean(axis=0) + _SPIRAL, np.delete(taken, list(group), axis=0)
        crowding = (_APART - np.linalg.norm(tries[:, None] - taken, axis=2)).clip(min=0).sum(axis=1)
        grazing = (_CLEAR - _gaps(tries, members, others)).clip(min=0).sum(axis=(1, 2))
        for other, place in places.items():
            gaps = _gaps(place[None], points[list(other)], tries)
            grazing += (_CLEAR - gaps).clip(min=0).sum(axis=(0, 1))
        best = (40 * grazing + 10 * crowding + np.linalg.norm(_SPIRAL, axis=1)).argmin()
        places[group], clear = tries[best], clear and grazing[best] < _CLEAR / 3
    return places, bool(clear)


def draw_mark(
    panel: Axes, place: np.ndarray, members: np.ndarray, colour: Any, line: str = "-"
) -> None:
    """Draw a group as a diamond, with a line to each member."""
    lines = [np.array([place, member]) for member in members]
    panel.add_collection(LineCollection(lines, colors=colour, linewidths=1.3, linestyles=line))
    face = colour if line == "-" else "white"
    x, y = place
    panel.scatter(x, y, marker="D", s=24, facecolors=face, edgecolors=colour, zorder=3)


def draw_place(panel: Axes, at: Any, place: int, colour: Any, towards: Any = None) -> None:
    """Draw a member's role in a directed group at the point ``at``.

    With a direction ``towards`` it is an arrowhead. Otherwise it is the number ``place + 1``, the
    member's position in a line.
    """
    if towards is None:
        box = {"boxstyle": "circle,pad=0.12", "facecolor": "white", "edgecolor": colour, "lw": 0.6}
        draw_name(panel, at, str(place + 1), size=6, bbox=box)
    else:
        turned = Affine2D().rotate(np.arctan2(towards[1], towards[0]))
        panel.plot(*at, marker=MarkerStyle(">", transform=turned), ms=6, color=colour, zorder=3)


def draw_nodes(panel: Axes, points: np.ndarray, size: float) -> None:
    """Draw a dot for each node, above the groups."""
    x, y = points.T
    panel.scatter(x, y, s=size, color=INK, edgecolors="white", linewidths=0.7, zorder=4)


def draw_name(panel: Axes, centre: np.ndarray, name: str, **look: Any) -> None:
    """Write a node's name, above the dots."""
    panel.text(centre[0], centre[1], name, color=INK, ha="center", va="center", zorder=5, **look)


def _gaps(starts: np.ndarray, ends: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Return the distance of each point from each line segment between a start and an end.

    The result has the shape ``(starts, ends, points)``.
    """
    along = (ends - starts[:, None])[:, :, None]
    across = (points - starts[:, None])[:, None]
    shares = (along * across).sum(axis=3) / (along**2).sum(axis=3).clip(min=1e-12)
    return np.linalg.norm(across - shares.clip(0, 1)[..., None] * along, axis=3)
