"""The part of a result that one figure has room for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from shyre.drawing.outlines import Group
from shyre.drawing.text import plain, short_names
from shyre.hypergraphs import Sets
from shyre.hypergraphs.labels import text_of
from shyre.results.shown import Shown

SURE = 0.8
SIZES = {
    "1": "#999999",
    "2": "#56b4e9",
    "3": "#0072b2",
    "4 or 5": "#e69f00",
    "6 or more": "#cc79a7",
}
"""The colour of a group by its size, from Okabe and Ito's palette for the colour-blind."""


@dataclass(frozen=True, eq=False)
class Part:
    """The groups and nodes that one figure draws. The nodes are numbered anew from 0.

    Attributes:
        shown: the drawn groups as the result has them, with its node ids.
        members: each group's drawn members, which are all of them unless the group is too large.
        names: each drawn node's label, shortened.
        edges: ``(edges, 2)``, the graph's edges between drawn nodes that no drawn group covers.
        centred: whether the figure is of the groups of one node, which is then node 0.
        note: a text that says what is left out. It is empty if nothing is.
        places: for each directed group, the place of each drawn member; see ``Shown.in_order``.
    """

    shown: Shown
    members: list[Group]
    names: list[str]
    edges: np.ndarray
    centred: bool
    note: str
    places: list[dict[int, int]] | None = None

    @classmethod
    def of(cls, shown: Shown, centre: int | None, most_groups: int, most_nodes: int) -> Self:
        """Choose what to draw, up to ``most_groups`` groups and ``most_nodes`` nodes.

        With a node id as ``centre``, only the groups of that node are considered.
        """
        groups, graph = shown.groups, shown.graph
        sets, ids = groups.hyperedges, {} if centre is None else {centre: 0}
        by_node = sets.transpose(groups.n_nodes)
        likely = groups.columns().get("probability", np.ones(len(sets))) >= SURE
        order = np.lexsort((-groups.occurrences, -sets.sizes, ~likely, sets.sizes > most_nodes))
        rank = np.argsort(order)
        if centre is not None:
            order = by_node[centre][np.argsort(rank[by_node[centre]])]
        elif len(sets) > most_groups or len(np.unique(sets.members)) > most_nodes:
            order = np.lexsort((rank, _steps_from_hub(sets, by_node, most_nodes)))
        rows: list[int] = []
        for row in order[:10_000].tolist():
            new = [node for node in sets[row].tolist() if node not in ids]
            if len(rows) < most_groups and (len(ids) + len(new) <= most_nodes or not rows):
                rows.append(row)
                ids |= {node: len(ids) + i for i, node in enumerate(new[: most_nodes - len(ids)])}
        members = [frozenset(ids[v] for v in sets[row].tolist() if v in ids) for row in rows]

        notes = []
        whose = "" if centre is None else f" of {plain(text_of(groups.labels[centre]), 40)}"
        if len(rows) < len(order):
            notes.append(f"Drawn: {len(rows):,} of the {len(order):,} groups{whose}.")
        if rows and (size := int(sets.sizes[rows[0]])) > len(members[0]):
            notes.append(f"Only {len(members[0])} of one group's {size:,} members are drawn.")
        edges = np.empty((0, 2), int)
        if graph is not None:
            near = np.arange(graph.n_nodes) if centre is None else graph.neighbours[centre]
            others = [node for node in near.tolist() if node not in ids]
            if len(ids) + len(others) <= most_nodes and len(rows) == len(order):
                ids |= {node: len(ids) + i for i, node in enumerate(others)}
            elif others:
                what = "nodes" if centre is None else f"neighbours{whose}"
                notes.append(f"Left out: {len(others):,} of the {len(near):,} {what}.")
            new_ids = np.full(graph.n_nodes, -1)
            new_ids[list(ids)] = np.arange(len(ids))
            edges = new_ids[graph.edges][(new_ids[graph.edges] >= 0).all(axis=1)]
            edges = edges[[not any({u, v} <= g for g in members) for u, v in edges.tolist()]]
        names = short_names([text_of(groups.labels[node]) for node in ids], 30)
        taken = shown.take(np.array(rows, int))
        ordered, places = taken.in_order()
        of_groups = None
        if places is not None:
            each = zip(ordered, np.split(places, ordered.offsets[1:-1]), strict=False)
            of_groups = [{ids[v]: p for v, p in zip(*own, strict=True) if v in ids} for own in each]
        return cls(taken, members, names, edges, centre is not None, " ".join(notes), of_groups)

    @property
    def sizes(self) -> list[str]:
        """Each group's key in ``SIZES``."""
        classes = np.searchsorted([1, 2, 3, 5], self.shown.groups.hyperedges.sizes)
        return [list(SIZES)[number] for number in classes]

    @property
    def doubtful(self) -> np.ndarray:
        """Whether each group's probability is under ``SURE``."""
        return self.shown.groups.columns().get("probability", np.ones(len(self.members))) < SURE


def _steps_from_hub(sets: Sets, by_node: Sets, most_nodes: int) -> np.ndarray:
    """Return each group's distance from the hub, the node with most groups of three or more.

    It is 0 for the hub's own groups, 1 for those that overlap them, and so on. Beyond 3 it is 9.
    """
    worth = np.where((sets.sizes > 2) & (sets.sizes <= most_nodes), 1, 1e-3)
    nodes, steps = np.array([by_node.sum(worth).argmax()]), np.full(len(sets), 9)
    for step in range(4):
        rows = np.unique(by_node.take(nodes).members)
        steps[rows] = steps[rows].clip(max=step)
        nodes = np.unique(sets.take(rows).members)
    return steps
