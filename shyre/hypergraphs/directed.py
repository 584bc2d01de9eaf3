"""Convert between the user's nodes with roles and :mod:`~shyre.hypergraphs.ends`.

An *end* is a node in one role, as the tail or the head of arrows.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.ends import BICLIQUE, CLIQUE, HEAD, LINE, PROJECTIONS, STAR, TAIL, End
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.hypergraph import Hypergraph
from shyre.hypergraphs.labels import text_of
from shyre.hypergraphs.sets import Sets, offsets_of
from shyre.progress import log

Nodes = TypeVar("Nodes", Graph, Hypergraph)
ROLE, POSITION = "role", "position"
AUTO = "auto"
_NEEDS_ORDER = "an order; list the nodes of each in a row, or add a column position"
_NEEDS_ROLES = "roles; add a column role with tail or head, or give a log of messages"


class RolesError(ShyreError):
    """Groups that do not suit the projection. A command adds the name of their file."""


def check_projection(name: str | None) -> None:
    """Raise ``ShyreError`` unless ``name`` is None, ``"auto"`` or the name of a projection."""
    if name not in (None, AUTO, *PROJECTIONS):
        raise ShyreError(f"--projection is one of {', '.join(PROJECTIONS)}, not {name!r}")


def split_arrows(
    pairs: np.ndarray, labels: Sequence[Hashable], of_lines: bool
) -> tuple[np.ndarray, list[Hashable]]:
    """Turn ``(n, 2)`` arrows between nodes into undirected pairs of ends.

    Args:
        of_lines: whether each arrow gets two ends of its own, as the line projection needs.

    Returns:
        The ``(n, 2)`` ids of each arrow's tail end and head end, and the :class:`End` label of each
        id.
    """
    is_head = np.arange(pairs.size) % 2 == 1
    others = pairs[:, ::-1].ravel() if of_lines else None
    ids, ends = _numbered(pairs.ravel(), is_head, others, labels)
    return ids.reshape(-1, 2), ends


def in_layers(
    groups: np.ndarray,
    nodes: np.ndarray,
    places: np.ndarray,
    labels: Sequence[Hashable],
    lines: bool,
) -> Hypergraph:
    """Build directed groups from each membership's group number, node and place.

    A node that is a tail and a head of one group stays a tail, as self-loops are no edges. A group
    may be left with no arrow, and :func:`checked_roles` then drops it.

    Args:
        places: 0 for a tail and 1 for a head, or for ``lines`` any numbers in their order.

    >>> found = in_layers(np.zeros(2, int), np.arange(2), np.arange(2), "ab", lines=False)
    >>> list(map(str, found.groups()[0]))
    ['a (tail)', 'b (head)']
    """
    order = np.lexsort((places, groups))
    groups, nodes, places = groups[order].astype(np.int64), nodes[order], places[order]
    keys, inner = groups << 32 | nodes, groups[1:] == groups[:-1]
    first = np.zeros(len(keys), bool)
    first[np.unique(keys, return_index=True)[1]] = True
    if not lines:
        if looped := np.isin(keys[places > 0], keys[places == 0]).sum():
            log.info(f"{looped:,} of the heads are tails of their groups too, and count as those")
        ids, ends = _numbered(nodes[first], places[first] > 0, None, labels)
        return Hypergraph.from_memberships(groups[first], ids, ends)
    if not first.all():
        raise RolesError(
            f"path {groups[first.argmin()] + 1} visits {text_of(labels[nodes[first.argmin()]])!r} "
            "twice, but a line has each node once; cut it in two there, or leave it out"
        )
    if (tied := inner & (places[1:] == places[:-1])).any():
        raise RolesError(
            f"group {groups[tied.argmax()] + 1} has two nodes in one place, but a line has one; "
            "use --projection biclique"
        )
    ids, ends = split_arrows(np.column_stack([nodes[:-1], nodes[1:]])[inner], labels, True)
    sizes = 2 * np.unique(groups, return_counts=True)[1] - 2
    return Hypergraph(Sets.from_sizes(ids.ravel(), sizes), ends)


def _numbered(
    nodes: np.ndarray, is_head: np.ndarray, others: np.ndarray | None, labels: Sequence[Hashable]
) -> tuple[np.ndarray, list[Hashable]]:
    """Number the distinct ends, and return the id of each given end and the label of each id.

    Every node gets a tail end, used or not, so that no node is lost and they keep their order.
    """
    every = np.arange(len(labels), dtype=np.int64)
    keys = np.append(every, nodes) << 32 | np.pad(is_head, (len(every), 0))
    keys |= 0 if others is None else np.append(every, others) << 1
    keys, ids = np.unique(keys, return_inverse=True)
    columns = [[labels[node] for node in (keys >> 32).tolist()]]
    columns.append([HEAD if key & 1 else TAIL for key in keys.tolist()])
    if others is not None:
        columns.append([labels[node] for node in (keys.astype(np.uint32) >> 1).tolist()])
    return ids[len(every) :].astype(np.int32), list(map(End, *columns))


def renamed(nodes: Nodes, name: Callable[[Hashable], Hashable]) -> Nodes:
    """Return the graph or hypergraph with each of the user's labels replaced by ``name(label)``.

    The ends of a directed one keep their roles.
    """

    def anew(label: Any) -> Hashable:
        if not isinstance(label, End):
            return name(label)
        return End(name(label.node), label.role, None if label.other is None else name(label.other))

    return replace(nodes, labels=list(map(anew, nodes.labels)))


def shape_of(nodes: Graph | Hypergraph) -> str:
    """Return the name of the most general projection that suits the nodes' labels.

    It is ``"clique"`` without roles, ``"line"`` for the ends of lines, and otherwise
    ``"biclique"``, which includes stars.
    """
    ends = nodes.ends
    return CLIQUE if ends is None else BICLIQUE if ends.others is None else LINE


def checked_roles(groups: Hypergraph, projection: str | None) -> Hypergraph:
    """Return the groups in the form that this projection needs, less those that make no arrow.

    For ``"clique"``, any roles are removed. With None or ``"auto"``, the groups keep their roles.

    Raises:
        RolesError: if the groups lack the roles or the order that the projection needs, or a star
            has several tails.
    """
    check_projection(projection)
    ends, given = groups.ends, projection not in (None, AUTO)
    if projection == CLIQUE or (ends is None and not (given and len(groups))):
        return undirected(groups)
    if ends is None or (given and (ends.others is None) == (projection == LINE)):
        needs = _NEEDS_ORDER if projection == LINE else _NEEDS_ROLES
        raise RolesError(f"--projection {projection} needs groups with {needs}")
    if not (makes := ends.arrow_counts(groups.hyperedges) > 0).all():
        log.info(
            f"dropped {(~makes).sum():,} of {len(groups):,} groups, which lack a tail or a head"
        )
        groups = groups.take(makes)
    if projection == STAR and (tails := ends.sides(groups.hyperedges)[0]).sizes.max(initial=0) > 1:
        row = int(np.argmax(tails.sizes > 1))
        one, other = (text_of(ends.labels[node]) for node in ends.nodes[tails[row][:2]])
        raise RolesError(
            f"group {np.flatnonzero(makes)[row] + 1} has the tails {one!r} and {other!r}, but a "
            "star has one; use --projection biclique"
        )
    return groups


def memberships(groups: Hypergraph) -> tuple[Sets, Sequence[Hashable], dict[str, np.ndarray]]:
    """Return the groups in terms of the user's nodes, with each member's role or position.

    Returns:
        The groups as ``Sets`` of node ids, the labels of those ids, and a dict with one column that
        has an entry for each member. The column is ``role`` or ``position``, and the dict is empty
        for undirected groups. Tails come before heads and a line is in its order, so the members of
        these ``Sets`` are not sorted.
    """
    if (ends := groups.ends) is None:
        return groups.hyperedges, groups.labels, {}
    sets = groups.hyperedges
    if ends.others is None:
        members = sets.members[np.lexsort((~ends.is_tail[sets.members], sets.owners))]
        roles = np.array([HEAD, TAIL], object)[ends.is_tail[members].astype(int)]
        return Sets(ends.nodes[members], sets.offsets), ends.labels, {ROLE: roles}
    nodes = []
    for tails in ends.sides(sets)[0]:
        after = {int(ends.nodes[tail]): int(ends.others[tail]) for tail in tails}
        nodes.append(min(after.keys() - after.values()))
        nodes += (after[nodes[-1]] for _ in tails)
    lines = Sets(np.array(nodes), offsets_of(sets.sizes // 2 + 1))
    positions = np.arange(1, len(nodes) + 1) - lines.offsets[lines.owners]
    return lines, ends.labels, {POSITION: positions}


def directed_groups(groups: Hypergraph) -> list[tuple[Any, ...]]:
    """Return each group as two frozensets, its tails and heads, or as a line's nodes in order.

    Args:
        groups: directed groups, such as one of ``shyre.sample`` or ``result.events``.

    Returns:
        A list with an item for each group, as in ``result.directed``.
    """
    sets, labels, columns = memberships(groups)
    rows = [tuple(labels[node] for node in row) for row in sets]
    if ROLE not in columns:
        return rows
    tails = np.bincount(sets.owners, columns[ROLE] == TAIL, len(sets)).astype(int).tolist()
    return [(frozenset(row[:n]), frozenset(row[n:])) for row, n in zip(rows, tails, strict=True)]


def undirected(groups: Hypergraph) -> Hypergraph:
    """Return the groups as sets of the user's nodes, without roles or order."""
    if groups.ends is None:
        return groups
    sets, labels, _ = memberships(groups)
    plain = Sets.from_sizes(sets.members, sets.sizes)
    return replace(groups, hyperedges=plain, labels=labels, node_data={})


def joined(graph: Graph) -> Graph:
    """Return the undirected graph that joins two nodes if there is an arrow either way."""
    ends = graph.ends
    return graph if ends is None else Graph.from_pairs(ends.nodes[graph.edges], ends.labels)
