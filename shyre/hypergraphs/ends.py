"""Directions, kept in the labels of nodes.

In a directed graph or hypergraph, each of the user's nodes is split into its *ends*: one that sends
and one that receives. An arrow is then a plain edge between two ends, and a directed group is a
plain set of ends. So all that works on sets, from the decoders to the scores, respects the roles.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from shyre.hypergraphs.labels import LazyLabels, text_of
from shyre.hypergraphs.sets import Sets

TAIL, HEAD = "tail", "head"
CLIQUE, STAR, BICLIQUE, LINE = PROJECTIONS = ("clique", "star", "biclique", "line")
DIRECTED = PROJECTIONS[1:]


class End(NamedTuple):
    """The label of a node in one role, ``"tail"`` or ``"head"``.

    A set has no order. So for lines each arrow has two ends of its own, which name the ``other``
    node too, and a line is the set of the ends of its arrows.
    """

    node: Hashable
    role: str
    other: Hashable = None

    def __str__(self) -> str:
        other = "" if self.other is None else f" with {text_of(self.other)}"
        return f"{text_of(self.node)} ({self.role}{other})"


class Ends(NamedTuple):
    """The :class:`End` labels of a directed graph or hypergraph, as arrays by end id.

    Attributes:
        is_tail: whether each end is a tail.
        nodes: the position in ``labels`` of each end's node.
        others: the position of the node at the other end of its arrow. None except for lines.
        labels: the user's own node labels.
    """

    is_tail: np.ndarray
    nodes: np.ndarray
    others: np.ndarray | None
    labels: list[Hashable]

    @classmethod
    def of(cls, labels: Sequence[Hashable]) -> Ends | None:
        """Build the arrays from node labels. Return None unless they are ends or copies of ends."""
        if not len(labels) or (first := _end_in(labels[0])) is None:
            return None
        labels, rows = (
            labels.originals() if isinstance(labels, LazyLabels) else (labels, slice(None))
        )
        ends: Any = labels if isinstance(labels[0], End) else map(_end_in, labels)
        nodes, roles, others = zip(*ends, strict=True)
        ids = {node: number for number, node in enumerate(dict.fromkeys(nodes))}

        def numbered(nodes: Sequence[Hashable]) -> np.ndarray:
            return np.array([ids.setdefault(node, len(ids)) for node in nodes], np.int32)[rows]

        of_lines = None if first.other is None else numbered(others)
        is_tail = np.array([role == TAIL for role in roles])[rows]
        return cls(is_tail, numbered(nodes), of_lines, list(ids))

    def sides(self, sets: Sets) -> tuple[Sets, Sets]:
        """Split each set by role, and return the sets of tails and the sets of heads."""
        is_tail = self.is_tail[sets.members]
        return sets.keep_members(is_tail), sets.keep_members(~is_tail)

    def arrow_counts(self, sets: Sets) -> np.ndarray:
        """Return the number of arrows that each set projects to."""
        tails, heads = self.sides(sets)
        if self.others is None:
            return tails.sizes * heads.sizes
        return tails.sizes * (tails.sizes == heads.sizes)

    def member_counts(self, sets: Sets) -> np.ndarray:
        """Return the number of the user's nodes in each set of ends."""
        return sets.sizes if self.others is None else sets.sizes // 2 + 1

    def arrows(self, sets: Sets) -> np.ndarray:
        """Return the ``(arrows, 2)`` tail and head ids of the sets' arrows, set after set."""
        tails, heads = self.sides(sets)
        if self.others is None:
            each = heads.take(tails.owners)
            return np.column_stack([tails.members[each.owners], each.members])
        tails, heads = (side.take(tails.sizes == heads.sizes) for side in (tails, heads))
        # No node is twice in a line, so its arrows can be matched by the nodes that they leave.
        one = tails.members[np.lexsort((self.nodes[tails.members], tails.owners))]
        other = heads.members[np.lexsort((self.others[heads.members], heads.owners))]
        return np.column_stack([one, other])


def _end_in(label: Hashable) -> End | None:
    """Return the label if it is an :class:`End`, or the end that it is a copy of, or None.

    The label of a node's copy is a named tuple whose first item is the node's own label.
    """
    inner = label[0] if hasattr(label, "_fields") and isinstance(label, tuple) and label else None
    return next((each for each in (label, inner) if isinstance(each, End)), None)
