"""Lines of ``name: members``."""

import re
from dataclasses import replace

from shyre.files.format import Format
from shyre.files.formats.hyperedge_lists import read_hyperedge_table
from shyre.files.input import Input
from shyre.files.tables.layout import Options
from shyre.hypergraphs import Hypergraph

_ROW = re.compile(rb"(?m)^[ \t]*+[^\s#%].*")
# Without a space after the colon, only commas tell such a line from labels such as GO:0001.
_NAMED = re.compile(rb'[^:"\t]++:(?:[ \t].*|[^\s:,]++(?:,[^:,]++)++|)')


def read_named_groups(source: Input, options: Options) -> Hypergraph:
    """Read a hyperedge from what follows the first colon of each line."""
    if bare := re.search(rb"(?m)^[ \t]*+[^\s#%:][^:\n]*+$", source.data):
        raise source.error("has no `name:` before its members", source.line_at(bare.start()))
    if options.format is None:
        source.note(
            "the text up to each line's colon was skipped as a name; --format lines keeps it"
        )
    members = re.sub(rb"(?m)^(?![ \t]*+[#%])[^:\n]*+:[ \t]*+", b"", source.data)
    lines = replace(options, format="lines", header=False)
    return read_hyperedge_table(replace(source, data=members), lines)


def _resembles(source: Input, _options: Options) -> bool:
    rows = _ROW.findall(source.data[: 1 << 16])[:100]
    named = sum(bool(_NAMED.fullmatch(row)) for row in rows)
    distinct = len({row.partition(b":")[0] for row in rows})
    return all(b":" in row for row in rows[:-1]) and 2 * min(named, distinct) > max(len(rows), 2)


FORMATS = [
    Format("named", hypergraph=read_named_groups, resembles=_resembles, takes=("separator",))
]
