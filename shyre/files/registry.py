"""Every format, and which of them a file is in."""

import re

from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.formats import (
    adjacency_lists,
    cytoscape,
    dl,
    dot,
    edge_lists,
    gml,
    gmt,
    hgf,
    hif,
    hmetis,
    hyperedge_lists,
    json_graphs,
    lgl,
    matrices,
    matrix_market,
    member_lists,
    metis,
    named_groups,
    pajek,
    printed,
    references,
    sections,
    sif,
    triple,
    xml_graphs,
)
from shyre.files.input import Input, suffix_of
from shyre.files.tables.layout import Options, is_declared

_IN_ORDER = (
    *(matrix_market, xml_graphs, hif, json_graphs, hgf, gml, dot, pajek, dl),
    *(references, sections, printed, cytoscape),
    *(matrices, lgl, metis, sif, adjacency_lists, gmt, hmetis, named_groups, member_lists),
    *(edge_lists, hyperedge_lists, triple),
)
FORMATS: dict[str, Format] = {f.name: f for module in _IN_ORDER for f in module.FORMATS}


def by_opening(source: Input) -> Format | None:
    """Return the format that a file's first bytes identify, or None."""
    start = source.data[: 1 << 16]
    opened = (f for f in FORMATS.values() if f.opening and re.match(f.opening, start, re.I))
    return next(opened, None)


def recognise(source: Input, options: Options, kind: str | None = None) -> Format | None:
    """Return the format that the options name or that is detected, or None for an ordinary table.

    Args:
        kind: ``"graph"`` or ``"hypergraph"``. Only formats of that kind are detected from the rows.
    """
    if options.format:
        return FORMATS[options.format]
    if source.columns is not None:
        return None
    if "nverts" in source.beside:
        return FORMATS["nverts"]
    if (opened := by_opening(source)) or is_declared(source):
        return opened
    suffix = suffix_of(source.path)
    possible = [format for format in FORMATS.values() if not format.refuses(options)]
    if named := next((format for format in possible if suffix in format.extensions), None):
        return named
    for format in possible:
        wanted = getattr(format, kind or GRAPH) or getattr(format, kind or HYPERGRAPH)
        if wanted and format.resembles and format.resembles(source, options):
            return format
    return None
