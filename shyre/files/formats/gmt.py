"""GMT, of MSigDB and Enrichr: a set's name, a description and its members, between tabs."""

import re

from shyre.files.format import Format
from shyre.files.group_values import column_of, with_values
from shyre.files.input import Input, counted
from shyre.files.tables.doubts import warn_of_twins
from shyre.files.tables.layout import Options
from shyre.files.tables.table import guard, unguarded
from shyre.hypergraphs import Hypergraph, Sets

_DESCRIBED = rb"[^\t\n]++\t(?:https?://[^\t\n]*+|na|NA|size=[^\t\n]*+)\t[^\n]++(?:\n|\Z)"
_BREAKS = re.compile(r"[;\t\n]")  # which a time that is a label may hold
_WEIGHTED = re.compile(r",[01]\.\d+\Z")  # Enrichr's GENE,1.0


def read_gmt(source: Input) -> Hypergraph:
    """Read a hyperedge from each line.

    A description such as ``size=3;probability=0.9`` gives the hyperedge those values.
    """
    groups, described, empty = [], [], 0
    for line, text in source.lines():
        if not text.strip() or text.startswith("#"):
            continue
        if "\t" not in text:
            raise source.error(
                "is not GMT: it needs a name, a description and members, between tabs", line
            )
        _, description, *fields = text.split("\t")
        if members := [member for field in fields if (member := field.strip())]:
            groups.append(members)
            described.append(dict(re.findall(r"(\w+)=([^;]*)", description)))
        empty += not members
    if empty:
        source.note(f"dropped {counted(empty, 'set')} with no members")
    if not all("size" in own for own in described):
        if all(_WEIGHTED.search(member) for members in groups for member in members):
            groups = [[_WEIGHTED.sub("", member) for member in members] for members in groups]
        found = Hypergraph.of(groups)
        warn_of_twins(source, list(map(str, found.labels)))
        return found
    found = Hypergraph.of(groups)
    found = Hypergraph(found.hyperedges, unguarded(list(map(str, found.labels))))
    return with_values(source, found, lambda name: column_of([own.get(name) for own in described]))


def gmt_text(hyperedges: Sets, labels: list[str], values: dict[str, list[float]]) -> str:
    """Return GMT text with a line for each hyperedge, named ``group_1`` and so on.

    The description holds the hyperedge's size and its ``values``. No label may hold a tab.
    """
    spelled, lines = list(map(guard, labels)), []
    for row, members in enumerate(hyperedges):
        facts = [f"{name}={_BREAKS.sub(' ', str(column[row]))}" for name, column in values.items()]
        description = ";".join([f"size={len(members)}", *facts])
        lines.append("\t".join([f"group_{row + 1}", description, *(spelled[m] for m in members)]))
    return "\n".join(lines or ["# no groups"]) + "\n"


def _resembles(source: Input, _options: Options) -> bool:
    return bool(re.fullmatch(rb"(?:%s)++\s*+" % _DESCRIBED, source.data))


FORMATS = [Format("gmt", (".gmt",), hypergraph=read_gmt, resembles=_resembles)]
