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
    """The corners of the convex hull of a disc around each point."""
    rim = (points[:, None] + margin * _CIRCLE).reshape(-1, 2)
    return rim[ConvexHull(rim).vertices]


def margins(groups: list[Group]) -> dict[Group, float]:
    """A hyperedge's outline runs outside those that are nested in it."""
    depths: dict[Group, int] = {}
    for group in sorted(groups, key=len):
        depths[group] = 1 + max((depths[inner] for inner in depths if inner < group), default=-1)
    return {group: _MARGIN + _STEP * min(depth, 4) for group, depth in depths.items()}


def are_true(points: np.ndarray, margin: dict[Group, float]) -> bool:
    """Whether every node that is no member of a group lies well outside its outline."""
    for group, width in margin.items():
        inside = Path(outline(points[list(group)], width + _CLEARANCE)).contains_points(points)
        if inside.sum() > len(group):
            return False
    return True


def layout(count: int, edges: np.ndarray, groups: list[Group], seed: int) -> np.ndarray:
    """Points about 1 apart: of several tries, that with the fewest strangers in an outline."""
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
    return min(tries, key=lambda points: (_strangers(points, groups), -pdist(points).min()))


def _upright(points: np.ndarray) -> np.ndarray:
    """Turned so that it is wider than tall, and scaled by the usual gap between neighbours."""
    centred = points - points.mean(axis=0)
    gaps = np.linalg.norm(centred[:, None] - centred, axis=2)
    nearest = np.sort(gaps, axis=1)[:, 1]
    return centred @ np.linalg.svd(centred)[2].T / max(np.quantile(nearest, 0.3), 1e-6)


def _strangers(points: np.ndarray, groups: list[Group]) -> int:
    shapes = ((Path(outline(points[list(g)], 1.6 * _MARGIN)), len(g)) for g in groups)
    return sum(int(shape.contains_points(points).sum()) - size for shape, size in shapes)
