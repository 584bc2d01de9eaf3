"""Logs of messages, in which a sender and its recipients at one time are a hyperedge."""

from dataclasses import replace

import numpy as np

from shyre.files.edge_times import edge_time_columns, overlap
from shyre.files.format import Format, tentative
from shyre.files.input import Input, counted
from shyre.files.tables import names
from shyre.files.tables.layout import Layout, Options, read_table
from shyre.files.tables.table import Table
from shyre.files.tables.time_column import cells_of, name_of
from shyre.hypergraphs import Hypergraph


def read_messages(source: Input, options: Options) -> Hypergraph:
    """The rows of one sender and time are one message, unless a column numbers the messages.

    If the recipients are listed in a cell, each row is a message.
    """
    layout, table = read_table(source, options)
    choice = replace(options.time, time=options.time.column or True)
    time, (sender, *recipients) = _columns(source, layout, table, replace(options, time=choice))
    times = choice.read(source, cells_of(table, time), "")
    senders, texts = table.column(sender), table.texts
    senders.refuse(source, senders.cells == 0, f"the sender is missing from column {sender + 1}")
    cells = np.column_stack([table.column(column).cells for column in recipients])
    mark = options.member_separator or _list_mark(texts, senders.cells, cells)
    keys = [senders.cells, cells_of(table, time).cells]
    if (numbered := names.message_column(layout.names)) not in (None, sender, *recipients):
        keys.append(table.column(numbered).cells)  # type: ignore[arg-type]
    elif mark:
        keys.append(np.arange(len(table)))
    messages: dict[tuple[int, ...], tuple[int, list[str]]] = {}
    for row, key in enumerate(zip(*(column.tolist() for column in keys), strict=True)):
        members = messages.setdefault(key, (row, [texts[key[0]]]))[1]
        for text in map(texts.__getitem__, cells[row].tolist()):
            members += filter(None, map(str.strip, text.split(mark) if mark else [text]))
    source.note(
        f"read {counted(len(messages), 'message')}, each with its sender in "
        f"{name_of(layout.names, sender)} and its time in {name_of(layout.names, time[0])}"
        + f"; recipients are split at {mark!r}, which --member-separator changes"
        * bool(mark)
    )
    found = Hypergraph.of(members for _, members in messages.values())
    rows = [row for row, _ in messages.values()]
    return found if times is None else replace(found, times=times[rows])


@tentative
def is_message_log(source: Input, options: Options) -> bool:
    """Return True if the header names a sender, a recipient and a time.

    If times are asked for, it is enough to have two more columns that share labels.
    """
    if options.format or options.columns:
        return False
    layout, table = read_table(source, options)
    named = names.message_columns(layout.names)
    if not (named or options.time.needed) or names.membership_columns(layout.names):
        return False
    time, (sender, recipient, *_) = _columns(source, layout, table, options)
    if named or names.end_columns(layout.names):
        return bool(time)
    narrow = (table.widths == len(time) + 2).all() or layout.declared in ("sym", "asym")
    return bool(time and narrow) and overlap(table.column(sender), table.column(recipient)) > 0.1


def _columns(
    source: Input, layout: Layout, table: Table, options: Options
) -> tuple[list[int], list[int]]:
    """Return the columns of the time, and those of the sender followed by the recipients."""
    header, time = layout.names, edge_time_columns(source, layout, table, options)
    if options.columns is not None:
        return time, names.chosen_columns(source, options.columns, header, table.width(header))
    named = names.message_columns(header) or names.end_columns(header)
    return time, named or [column for column in range(4) if column not in time][:2]


def _list_mark(texts: list[str], senders: np.ndarray, recipients: np.ndarray) -> str | None:
    """What lies between listed recipients. It is in no sender's name."""
    own, listed = ("".join(texts[c] for c in np.unique(cells)) for cells in (senders, recipients))
    return next((mark for mark in ";|," if mark in listed and mark not in own), None)


_TAKES = ("columns", "separator", "header", "member_separator", "time")
FORMATS = [Format("messages", hypergraph=read_messages, takes=_TAKES)]
