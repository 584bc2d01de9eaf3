"""A result as the page and the figures take it: distinct groups, and when each was seen."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Self

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.labels import text_of, texts_of
from shyre.hypergraphs.times import FIRST, LAST, in_order
from shyre.interop import as_graph, as_hypergraph
from shyre.results.events import distinct_groups


class OtherNodesError(ShyreError):
    """A result has a node that its graph lacks."""


@dataclass(frozen=True, eq=False)
class Shown:
    """Groups over the nodes of their graph, if there is one.

    Attributes:
        times: the distinct times from early to late, or None.
        seen: for each group, the positions in ``times`` at which it was seen.
        spans: whether those are only its first and its last time.
    """

    groups: Hypergraph
    graph: Graph | None
    times: np.ndarray | None = None
    seen: Sets | None = None
    spans: bool = False

    @classmethod
    def of(cls, result: Any, graph: Any = None) -> Self:
        """From a ``Reconstruction`` or any hypergraph, and any graph or None."""
        events = getattr(result, "events", None)
        groups = as_hypergraph(result) if events is None else events
        if graph is not None:
            graph = as_graph(graph)
            groups = groups.over(graph.labels)
            if (outside := groups.hyperedges.members >= graph.n_nodes).any():
                label = groups.labels[groups.hyperedges.members[outside.argmax()]]
                raise OtherNodesError(f"the result has the node {label!r}, which the graph lacks")
        if groups.times is not None and len(groups):
            times, places = in_order(groups.times)
            order = np.argsort(places, kind="stable")
            distinct = distinct_groups(groups.take(order))
            rows = groups.hyperedges.positions_in(distinct.hyperedges)
            seen = Hypergraph.from_memberships(rows, places, ()).hyperedges
            return cls(distinct, graph, times, seen)
        if FIRST in groups.edge_data and len(groups):
            times, places = in_order(np.append(groups.edge_data[FIRST], groups.edge_data[LAST]))
            seen = Sets.from_sizes(places.reshape(2, -1).T.ravel(), np.full(len(groups), 2))
            return cls(groups, graph, times, seen, spans=True)
        distinct = groups.distinct()  # a file of lines gives a count by repeating the line
        return cls(distinct if len(distinct) < len(groups) else groups, graph)

    def take(self, rows: np.ndarray) -> Self:
        """Only the groups at these positions."""
        seen = None if self.seen is None else self.seen.take(rows)
        return replace(self, groups=self.groups.take(rows), seen=seen)

    def node(self, label: Any) -> int:
        """The id of a node, by its label or that label's text."""
        if label in self.groups.labels:
            return self.groups.labels.index(label)
        if (text := text_of(label)) in (texts := texts_of(self.groups.labels)):
            return texts.index(text)
        raise ShyreError(f"there is no node {text!r}{nearest_names(text, texts)}")


def nearest_names(text: str, names: list[str]) -> str:
    """The end of a message, with up to three names that hold ``text`` or are spelled like it.

    >>> nearest_names("newman", ["NEWMAN, M", "WATTS, D"])
    "; the nearest names are 'NEWMAN, M'"
    """
    folded, text = {name.casefold(): name for name in names}, text.casefold()
    holding = sorted((name for name in folded if text in name), key=len)
    near = [*dict.fromkeys(holding[:3] or get_close_matches(text, folded, cutoff=0))]
    return f"; the nearest names are {', '.join(repr(folded[n]) for n in near)}" if near else ""
