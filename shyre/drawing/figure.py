"""A drawing of part of a reconstruction, beside its graph and the truth."""

from collections.abc import Hashable
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon

from shyre.drawing.marks import draw_mark, draw_name, draw_nodes, mark_places
from shyre.drawing.outlines import Group, are_true, layout, margins, outline
from shyre.drawing.style import BLUE, GREY, ORANGE, PALETTE, PURPLE, TextFigure, legend, styled
from shyre.drawing.text import short_names
from shyre.errors import ShyreError
from shyre.hypergraphs import Sets
from shyre.hypergraphs.directed import joined
from shyre.hypergraphs.labels import texts_of
from shyre.interop import as_graph, as_hypergraph
from shyre.results.shown import nearest_names

_STARTS, _CHOICES = 6, 40


def draw(
    graph: Any,
    predicted: Any,
    truth: Any = None,
    *,
    nodes: int = 18,
    around: Hashable | None = None,
    labels: bool = True,
    seed: int = 0,
) -> Figure:
    """Draw the graph, the reconstruction and, if it is given, the truth, side by side.

    A graph of at most ``nodes`` nodes is drawn whole. Of a larger one, a connected part is drawn
    with every hyperedge that lies wholly inside it. The part is chosen to be legible, with no
    regard to what is right or wrong in it, and a line under the figure says what is left out.

    Groups are outlined if no outline would enclose a node outside its group. Otherwise each is a
    diamond with a line to each member.

    Args:
        graph: any graph that ``Reconstructor.predict`` takes.
        predicted: a result, or any hypergraph that ``Reconstructor.fit`` takes.
        truth: the true hyperedges, in any of the same forms.
        nodes: the most nodes to draw.
        around: the label of a node that the part must hold.
        labels: whether to name the nodes.
        seed: for the choice of the part, and for the layout.

    Returns:
        A Matplotlib ``Figure`` with two panels, or three with the truth. Its ``savefig`` writes it.

    >>> figure = draw([("a", "b"), ("b", "c"), ("a", "c")], [{"a", "b", "c"}])
    >>> [panel.get_title() for panel in figure.axes]
    ['Graph', 'Reconstruction']
    """
    graph, sides = joined(as_graph(graph)), [h for h in (predicted, truth) if h is not None]
    if any(as_hypergraph(side).ends for side in sides):
        raise ShyreError("draw compares undirected groups; shyre.plot draws directed ones")
    sides = [as_hypergraph(side).over(graph.labels) for side in sides]
    if any(side.hyperedges.members.max(initial=-1) >= graph.n_nodes for side in sides):
        raise ShyreError("a hyperedge has a node that is not in the graph")
    if not graph.n_nodes or (around is not None and around not in graph.labels):
        name = "at all" if around is None else repr(around)
        near = nearest_names(str(around), texts_of(graph.labels))
        raise ShyreError(f"the graph has no node {name}{near}")
    sets = [side.hyperedges for side in sides]
    part = np.arange(graph.n_nodes)
    if graph.n_nodes > nodes:
        start = None if around is None else graph.labels.index(around)
        every = Sets.concatenate(sets).unique()[0]
        part = _part(every, graph.n_nodes, nodes, start, seed)
    ids = np.full(graph.n_nodes, -1)
    ids[part] = np.arange(len(part))
    edges = ids[graph.edges]
    inside = [side.take(side.sum((ids < 0).astype(float)) == 0).relabel(ids) for side in sets]
    groups = [list(dict.fromkeys(map(frozenset, side))) for side in inside]
    names = short_names([graph.labels[node] for node in part.tolist()], 16) if labels else []
    with styled():
        figure = _figure(len(part), edges[(edges >= 0).all(axis=1)], groups, names, seed)
        if len(part) < graph.n_nodes:
            held = every.sum((ids >= 0).astype(float))
            figure.supxlabel(
                f"{len(part):,} of {graph.n_nodes:,} nodes are drawn. Groups that hold some of "
                f"them and others too are left out: {((held > 0) & (held < every.sizes)).sum():,}.",
                size=9,
            )
    return figure


def _part(hyperedges: Sets, n_nodes: int, size: int, start: int | None, seed: int) -> np.ndarray:
    """Return the sorted ids of at most ``size`` connected nodes to draw.

    A set of nodes is grown a hyperedge at a time, from ``start`` or else from each of a few random
    nodes, while it holds at most ``size`` hyperedges. The largest set is returned.
    """
    small = hyperedges.take(hyperedges.sizes <= size)
    by_node, rng = small.transpose(n_nodes), np.random.default_rng(seed)

    def held(part: set[int]) -> np.ndarray:
        touched, counts = np.unique(by_node.take(np.array([*part])).members, return_counts=True)
        return small.sizes[touched[counts == small.sizes[touched]]]

    def grow(node: int) -> set[int]:
        part = {node}
        while True:
            touching = np.unique(by_node.take(np.array([*part])).members)
            wider = [part.union(small[i].tolist()) for i in rng.permutation(touching)[:_CHOICES]]
            counts = [(len(held(new)), new) for new in wider if len(part) < len(new) <= size]
            fitting = [new for count, new in counts if count <= size]
            if not fitting:
                return part
            part = min(fitting, key=lambda new: len(new) > len(part) + 5)  # small steps first

    # Starts are drawn by their number of hyperedges: most nodes of a sparse graph show nothing.
    pool = small.take(small.sizes > 1).members
    starts = [start] if start is not None else rng.choice(pool, _STARTS) if len(pool) else [0]
    best = max((grow(int(node)) for node in starts), key=lambda p: (len(p), (held(p) > 2).sum()))
    return np.array(sorted(best))


def _figure(
    count: int, edges: np.ndarray, sides: list[list[Group]], names: list[str], seed: int
) -> Figure:
    every = list(dict.fromkeys(group for side in sides for group in side))
    points, margin = layout(count, edges, every, seed), margins(every)
    places = {} if are_true(points, margin) else mark_places(points, every)[0]
    drawn = np.array([*points, *places.values()])
    low, high = drawn.min(axis=0) - 0.7, drawn.max(axis=0) + 0.7
    titles = ["Graph", "Reconstruction", "Truth"][: len(sides) + 1]
    width, (across, up) = 11 / len(titles), high - low
    height = width * float(np.clip(up / across, 0.45, 1.1)) + 0.3 + 0.25 * len(sides)
    figure = TextFigure((11, height), layout="constrained")
    axes = figure.subplots(1, len(titles))
    for panel, title in zip(axes, titles, strict=True):
        panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", title=title)
        panel.set_axis_off()
        draw_nodes(panel, points, 26)
    axes[0].add_collection(LineCollection(list(points[edges]), colors=GREY, linewidths=1.2))
    _name(axes[0], points, names)
    if len(sides) == 1:
        _name(axes[1], points, names)
        looks = [dict(zip(sides[0], cycle(map(_look, PALETTE[:9]))))]
    else:
        kinds = {"right": _look(BLUE), "false": _look(ORANGE, "--"), "missed": _look(PURPLE, ":")}
        looks = [
            {group: kinds["right" if group in other else wrong] for group in side}
            for side, other, wrong in zip(sides, sides[::-1], ("false", "missed"), strict=True)
        ]
        legend(figure, {kind: Patch(**look) for kind, look in kinds.items()})
    for panel, side in zip(axes[1:], looks, strict=True):
        for group in sorted(side, key=len, reverse=True):
            members, look = points[list(group)], side[group]
            if places:
                draw_mark(panel, places[group], members, look["edgecolor"], look["ls"])
            else:
                panel.add_patch(Polygon(outline(members, margin[group]), **look))
    return figure


def _look(colour: str, line: str = "-") -> dict[str, Any]:
    return {"facecolor": to_rgba(colour, 0.17), "edgecolor": colour, "lw": 1.3, "ls": line}


def _name(panel: Axes, points: np.ndarray, names: list[str]) -> None:
    shape = "circle" if all(len(name) <= 2 for name in names) else "round"
    box = {"boxstyle": f"{shape},pad=0.25", "facecolor": "white", "edgecolor": GREY, "lw": 0.6}
    for point, name in zip(points, names, strict=False):
        draw_name(panel, point, name, size=8, bbox=box)
