"""Where a drawing's nodes go, and the rounded outlines around its hyperedges."""

from itertools import combinations

import networkx as nx
import numpy as np
from matplotlib.path import Path
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

Group = frozenset[int]
_MARGIN, _STEP, _CLEARANCE, _TRIES = 0.2, 0.075, 0.12, 12
_CIRCLE = np.exp(2j * np.pi * np.arange(40) / 40).view(float).reshape(-1, 2)


def outline(points: np.ndarray, margin: float) -> np.ndarray:
    """Return the ``(corners, 2)`` convex hull of discs of radius ``margin`` around the points."""
    rim = (points[:, None] + margin * _CIRCLE).reshape(-1, 2)
    return rim[ConvexHull(rim).vertices]


def margins(groups: list[Group]) -> dict[Group, float]:
    """Return the margin of each group's outline, which is wider if others are nested in it."""
    depths: dict[Group, int] = {}
    for group in sorted(groups, key=len):
        depths[group] = 1 + max((depths[inner] for inner in depths if inner < group), default=-1)
    return {group: _MARGIN + _STEP * min(depth, 4) for group, depth in depths.items()}


def are_true(points: np.ndarray, margin: dict[Group, float]) -> bool:
    """Return True if no outline would enclose, or come close to, a node outside its group.

    ``margin`` is the result of :func:`margins`.
    """
    return all(_strangers(points, g, width + _CLEARANCE) <= 0 for g, width in margin.items())


def layout(count: int, edges: np.ndarray, groups: list[Group], seed: int) -> np.ndarray:
    """Return ``(count, 2)`` positions for the nodes, with neighbours about 1 apart.

    Of several layouts, it keeps the one with the fewest nodes inside another group's outline.
    """
    if count < 3:
        return np.c_[np.arange(count), np.zeros(count)]
    graph = nx.empty_graph(count)
    graph.add_edges_from(edges.tolist(), weight=1.3)
    for group in sorted(groups, key=len, reverse=True):
        graph.add_edges_from(combinations(group, 2), weight=max(len(group) / 4, 1) ** 0.5)
    distances = nx.floyd_warshall_numpy(graph)
    distances[np.isinf(distances)] = distances[np.isfinite(distances)].max() + 1
    wanted = {node: dict(enumerate(row)) for node, row in enumerate(distances)}
    rng = np.random.default_rng(seed)
    tries = []
    for _ in range(_TRIES):
        start = dict(enumerate(rng.normal(size=(count, 2))))
        tries.append(_upright(np.array([*nx.kamada_kawai_layout(graph, wanted, start).values()])))

    def faults(points: np.ndarray) -> tuple[int, float]:
        return sum(_strangers(points, g, 1.6 * _MARGIN) for g in groups), -pdist(points).min()

    return min(tries, key=faults)


def _upright(points: np.ndarray) -> np.ndarray:
    """Return the points centred, turned to be wider than tall, and scaled to gaps of about 1."""
    centred = points - points.mean(axis=0)
    gaps = np.linalg.norm(centred[:, None] - centred, axis=2)
    nearest = np.sort(gaps, axis=1)[:, 1]
    return centred @ np.linalg.svd(centred)[2].T / max(np.quantile(nearest, 0.3), 1e-6)


def _strangers(points: np.ndarray, group: Group, margin: float) -> int:
    """Count the nodes that lie inside a group's outline but are not its members."""
    inside = Path(outline(points[list(group)], margin)).contains_points(points)
    return int(inside.sum()) - len(group)
