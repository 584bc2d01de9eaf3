"""hMETIS: the counts of hyperedges and nodes, then each hyperedge on a line."""

from shyre.files import limits
from shyre.files.format import Format
from shyre.files.input import Input
from shyre.files.tables.numbered_lines import exactly, node_ids, numbered_lines
from shyre.hypergraphs import Hypergraph


def read_hmetis(source: Input) -> Hypergraph:
    """Read an hMETIS hypergraph, with nodes labelled from 1. All weights are ignored."""
    (count, nodes, *more), lines = numbered_lines(source, "hMETIS")
    limits.check_nodes(source.path, nodes)
    if more not in ([], [0], [1], [10], [11]):
        raise source.error("is not hMETIS: a third number in its first line must be 0, 1, 10 or 11")
    weighted_nodes, weighted = divmod(sum(more), 10)
    lines = exactly(source, [line for line in lines if line[1]], count + weighted_nodes * nodes)
    if weighted or weighted_nodes:
        source.note("its weights are ignored")
    groups = (node_ids(source, numbers[weighted:], nodes, line) for line, numbers in lines[:count])
    return Hypergraph.of(groups, map(str, range(1, nodes + 1)))


FORMATS = [Format("hmetis", (".hgr", ".hmetis"), hypergraph=read_hmetis)]
