"""The role of each member in a table of groups: a tail, a head, or a position in a line."""

import numpy as np

from shyre.files.input import Input
from shyre.files.roles import Roles
from shyre.files.tables import numbers
from shyre.files.tables.layout import Options
from shyre.files.tables.sheet import Sheet, Split
from shyre.files.tables.table import Column
from shyre.hypergraphs.directed import POSITION, ROLE
from shyre.hypergraphs.ends import CLIQUE, DIRECTED, LINE

ARROW = "->"
"""What stands between the tails and the heads in a line of text."""

_ARROWS = (ARROW, "-->", "=>", "→", "<->", "<-->", "<=>", "⇌")
MARKS = (*_ARROWS, "+")
"""What is no label in such a line."""

_TAILS = ("tail", "sender", "from", "source", "substrate", "reactant", "input")
_HEADS = ("head", "recipient", "receiver", "to", "cc", "bcc", "target", "product", "output")


def role_column(sheet: Sheet, roles: Roles, projection: str | None) -> dict[str, int]:
    """Find the column of a membership table that gives each member's role or position.

    Returns:
        ``{"role": column}``, ``{"position": column}``, or an empty dict if there is neither.
    """
    free = {
        name.lower(): at for at, name in enumerate(sheet.header) if at not in roles.node_columns
    }
    if not roles.group or roles.sent:
        return {}
    for at in (free[name] for name in (ROLE, "direction", "side") if name in free):
        words = {text.lower() for text in sheet[at].distinct() if text}
        if (words and words <= {*_TAILS, *_HEADS}) or projection in DIRECTED[:2]:
            return {ROLE: at}
    names = (POSITION, "order", "step") if projection == LINE else (POSITION,)
    own = projection == LINE or sheet.name(roles.group[0]) == "hyperedge"
    found = [free[name] for name in names if own and name in free]
    return {POSITION: found[0]} if found else {}


def places_of(
    sheet: Sheet,
    roles: Roles,
    options: Options,
    rows: np.ndarray,
    cells: Column,
    split: Split | None,
) -> tuple[np.ndarray, Column, np.ndarray | None]:
    """Find each member's place in its group: 0 for a tail and 1 for a head, or a line position.

    Returns:
        Each member's row, its cell and its place. Marks such as ``->`` are taken out of the
        ``rows`` and ``cells`` that were given. The places are None if the groups are read as
        undirected.
    """
    projection = options.projection
    if not roles.nodes and (found := _around_arrows(sheet.source, rows, cells)):
        return *found[:2], found[2] if wants_roles(sheet.source, projection) else None
    if roles.values.keys() & {ROLE, POSITION}:
        kept = wants_roles(sheet.source, projection)
        return rows, cells, _in_column(sheet, roles, rows) if kept else None
    if projection == LINE:
        return rows, cells, np.arange(len(rows))
    if projection not in DIRECTED or not (roles.sent or roles.sided):
        return rows, cells, None
    tails = np.bincount(
        sheet.filled([sheet.joined(roles.nodes[0])], split)[0], minlength=len(sheet)
    )
    return rows, cells, (np.arange(len(rows)) - np.searchsorted(rows, rows) >= tails[rows]) * 1


def _around_arrows(
    source: Input, rows: np.ndarray, cells: Column
) -> tuple[np.ndarray, Column, np.ndarray] | None:
    """Parse rows such as ``a b -> c`` or ``a + 2 b -> c``. Return None unless most have an arrow.

    Returns:
        Each member's row, its cell, and the number of arrows before it in that row.
    """
    marks = [cell for cell, text in enumerate(cells.texts[:100_000]) if text in _ARROWS]
    if not marks:
        return None
    arrows = np.isin(cells.cells, marks)
    with_one = np.bincount(rows, arrows)[rows] > 0
    if with_one.mean() <= 0.5:
        return None
    cells.refuse(source, ~with_one, f"has no {ARROW} between its members, as other lines do")
    kept = ~(arrows | (plus := cells.equals("+")))
    if plus.any():  # a number right before a member is its amount
        amounts = np.array(list(map(numbers.is_number, cells.texts)))[cells.cells]
        kept[:-1] &= ~(amounts[:-1] & kept[1:] & (rows[1:] == rows[:-1]))
    passed: np.ndarray = np.cumsum(arrows) - arrows
    return rows[kept], cells.take(kept), (passed - passed[np.searchsorted(rows, rows)])[kept]


def _in_column(sheet: Sheet, roles: Roles, rows: np.ndarray) -> np.ndarray:
    named = sheet.joined(roles.group).cells[rows] > 0  # an isolated node has no group, and no role
    places, name = np.zeros(len(rows)), POSITION if POSITION in roles.values else ROLE
    column = sheet[roles.values[name]].take(rows[named])
    if name == POSITION:
        places[named] = numbers.floats(sheet.source, column, POSITION)
        return places
    cells, texts = column.numbered()
    tail, head = (np.array([t.lower() in words for t in texts], bool) for words in (_TAILS, _HEADS))
    column.refuse(sheet.source, ~(tail | head)[cells], "the role {} is neither tail nor head")
    places[named] = head[cells]
    return places


def wants_roles(source: Input, projection: str | None) -> bool:
    """Return whether ``projection`` keeps the roles in a file of directed groups.

    If no projection was given, log that they are dropped.
    """
    if projection is None:
        source.note("directed hyperedges are read as undirected; --projection keeps their roles")
    return projection not in (None, CLIQUE)
