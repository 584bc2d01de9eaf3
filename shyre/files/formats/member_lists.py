"""Text with a hyperedge in each row, whose members are a list in one cell: CORUM, Scopus."""

import re
from dataclasses import replace

import numpy as np

from shyre.files.format import Format, tentative
from shyre.files.formats.hyperedge_lists import groups_of
from shyre.files.input import Input
from shyre.files.roles.list_column import holds_lists, list_columns
from shyre.files.tables import names
from shyre.files.tables.layout import Options, sample_rows, separator_of, split_rows, without_title
from shyre.files.tables.lists import SURE
from shyre.files.tables.separators import NAMES
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.table import SPACE
from shyre.hypergraphs import Hypergraph


def read_member_lists(source: Input, options: Options) -> Hypergraph:
    """Read a hyperedge from each row. With ``--columns GROUP,LISTS``, a group's rows are joined."""
    if source.columns is not None:
        return groups_of(Sheet.read(source, options), options)
    source, options = without_title(source, _with_separator(source, options))
    table, header = split_rows(source, separator_of(source, options)), []
    if (chosen := list_columns(source, options, sample_rows(source, options))) and chosen[0]:
        header, table = table.first_row(), table.take(np.arange(1, len(table)))
    sheet = Sheet(source, tuple(header), table)
    sent = not (options.format or options.columns) and names.message_columns(header)
    timed = sent and names.time_column(header) is not None
    return groups_of(sheet, replace(options, format="messages" if timed else "members"))


def _with_separator(source: Input, options: Options) -> Options:
    """Return the options with the separator that splits off a header name such as ``members``.

    The header decides, since the mark within the lists may be on more lines than the table's own.
    The options are unchanged if they have a separator, or if the header shows none.
    """
    first = re.search(rb"(?m)^(?![#%]|sep=).*[^\s,][\t,][^\s,].*", source.data[: 1 << 16])
    if options.separator is None and first:
        for mark in list(NAMES)[:-1]:
            cells = first[0].decode(errors="ignore").split(mark)
            if cells[1:] and names.list_column(cells) is not None and mark not in SURE:
                return replace(options, separator=mark)
    return options


@tentative
def _resembles(source: Input, options: Options) -> bool:
    source, options = without_title(source, _with_separator(source, options))
    if separator_of(source, options) == SPACE:
        return options.member_separator is not None
    return holds_lists(source, options, sample_rows(source, options))


_TAKES = ("columns", "separator", "header", "member_separator", "time")
FORMATS = [Format("members", hypergraph=read_member_lists, resembles=_resembles, takes=_TAKES)]
