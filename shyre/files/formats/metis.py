"""METIS: the counts of nodes and edges, then each node's neighbours on a line."""

from shyre.files.collector import Collector
from shyre.files.format import Format, tentative
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options
from shyre.files.tables.numbered_lines import exactly, first_counts, node_ids, numbered_lines


def read_metis(source: Input) -> Listing:
    """Read a METIS graph, with nodes labelled from 1. Node weights and sizes are ignored."""
    (nodes, edges, *more), lines = numbered_lines(source, "METIS")
    flags = f"{more[0] if more else 0:03}"
    skipped = (flags[-3] == "1") + (flags[-2] == "1") * (more[1] if more[1:] else 1)
    collector, step = Collector(source), 1 + (flags[-1] == "1")
    listed: set[tuple[str, str]] = set()
    for node, (line, numbers) in enumerate(exactly(source, lines, nodes), 1):
        collector.node(str(node), None, line)
        if len(numbers := numbers[skipped:]) % step:
            raise source.error("a neighbour lacks its weight", line)
        for place, other in enumerate(node_ids(source, numbers[::step], nodes, line)):
            listed.add((str(node), other))
            if node < int(other):
                weight = str(numbers[2 * place + 1]) if step == 2 else None
                collector.edge(str(node), other, weight, line)
    if len(listed) != 2 * edges or any((v, u) not in listed for u, v in listed):
        raise source.error(f"does not list {edges:,} edges at both of their ends, as METIS would")
    return collector.listing()


@tentative
def _resembles(source: Input, _options: Options) -> bool:
    counts = first_counts(source)
    if not counts or not (2 < counts[0] <= counts[2] <= counts[0] + 20 and counts[1]):
        return False
    return bool(read_metis(source))


FORMATS = [Format("metis", (".metis",), read_metis, resembles=_resembles)]
