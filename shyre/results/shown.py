"""A result prepared for the HTML explorer and the figures: distinct groups with their times."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Self

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.directed import POSITION, ROLE, joined, memberships, shape_of, undirected
from shyre.hypergraphs.ends import CLIQUE, HEAD
from shyre.hypergraphs.labels import positions, text_of, texts_of
from shyre.hypergraphs.times import FIRST, LAST, in_order
from shyre.interop import as_graph, as_hypergraph
from shyre.results.events import distinct_groups


class OtherNodesError(ShyreError):
    """A result has a node that its graph lacks."""


@dataclass(frozen=True, eq=False)
class Shown:
    """The distinct groups of a result, with what is needed to draw them.

    Attributes:
        groups: the groups without roles. If there is a graph, they use its node ids.
        graph: the graph that they were found in, or None.
        times: the distinct times from early to late, or None.
        seen: for each group, the positions in ``times`` at which it was seen.
        spans: whether ``seen`` has only each group's first and last time.
        directed: the same groups with their roles, if they have any.
    """

    groups: Hypergraph
    graph: Graph | None
    times: np.ndarray | None = None
    seen: Sets | None = None
    spans: bool = False
    directed: Hypergraph | None = None

    @classmethod
    def of(cls, result: Any, graph: Any = None) -> Self:
        """Prepare a ``Reconstruction`` or any hypergraph for drawing, over ``graph`` if given."""
        events = getattr(result, "events", None)
        groups = as_hypergraph(result) if events is None else events
        shown = cls._distinct(groups)
        directed, groups = shown.groups if groups.ends else None, undirected(shown.groups)
        if graph is not None:
            graph = joined(as_graph(graph))
            groups = groups.over(graph.labels)
            if (outside := groups.hyperedges.members >= graph.n_nodes).any():
                label = groups.labels[groups.hyperedges.members[outside.argmax()]]
                raise OtherNodesError(f"the result has the node {label!r}, which the graph lacks")
        return replace(shown, groups=groups, graph=graph, directed=directed)

    @classmethod
    def _distinct(cls, groups: Hypergraph) -> Self:
        if groups.times is not None and len(groups):
            times, places = in_order(groups.times)
            order = np.argsort(places, kind="stable")
            distinct = distinct_groups(groups.take(order))
            rows = groups.hyperedges.positions_in(distinct.hyperedges)
            seen = Hypergraph.from_memberships(rows, places, ()).hyperedges
            return cls(distinct, None, times, seen)
        if FIRST in groups.edge_data and len(groups):
            times, places = in_order(np.append(groups.edge_data[FIRST], groups.edge_data[LAST]))
            seen = Sets.from_sizes(places.reshape(2, -1).T.ravel(), np.full(len(groups), 2))
            return cls(groups, None, times, seen, spans=True)
        distinct = groups.distinct()  # a file of lines gives a count by repeating the line
        return cls(distinct if len(distinct) < len(groups) else groups, None)

    def take(self, rows: np.ndarray) -> Self:
        """Return a copy with only the groups at the positions ``rows``."""
        seen = None if self.seen is None else self.seen.take(rows)
        directed = None if self.directed is None else self.directed.take(rows)
        return replace(self, groups=self.groups.take(rows), seen=seen, directed=directed)

    @property
    def shape(self) -> str:
        """``"clique"`` for groups without roles, ``"line"``, or else ``"biclique"``."""
        return CLIQUE if self.directed is None else shape_of(self.directed)

    def in_order(self) -> tuple[Sets, np.ndarray | None]:
        """Return each group's members, ordered from tails to heads, and the place of each member.

        The places are one flat array, aligned with the members, or None for undirected groups. A
        place is 0 for a tail and 1 for a head, or a position in a line from 0.
        """
        if self.directed is None:
            return self.groups.hyperedges, None
        sets, labels, columns = memberships(self.directed)
        places = (columns[ROLE] == HEAD) * 1 if ROLE in columns else columns[POSITION] - 1
        return Sets(positions(labels, self.groups.labels)[0][sets.members], sets.offsets), places

    def node(self, label: Any) -> int:
        """Return the id of the node with this label, or with a label that is spelled the same."""
        if label in self.groups.labels:
            return self.groups.labels.index(label)
        if (text := text_of(label)) in (texts := texts_of(self.groups.labels)):
            return texts.index(text)
        raise ShyreError(f"there is no node {text!r}{nearest_names(text, texts)}")


def nearest_names(text: str, names: list[str]) -> str:
    """Return an ending for an error message that suggests up to three of ``names`` for ``text``.

    They are the names that contain ``text``, or else those that are spelled most like it.

    >>> nearest_names("newman", ["NEWMAN, M", "WATTS, D"])
    "; the nearest names are 'NEWMAN, M'"
    """
    folded, text = {name.casefold(): name for name in names}, text.casefold()
    holding = sorted((name for name in folded if text in name), key=len)
    near = [*dict.fromkeys(holding[:3] or get_close_matches(text, folded, cutoff=0))]
    return f"; the nearest names are {', '.join(repr(folded[n]) for n in near)}" if near else ""
