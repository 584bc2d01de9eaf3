"""Adjacency, co-occurrence and incidence matrices."""

import re
from dataclasses import replace

import numpy as np

from shyre.errors import FileError
from shyre.files.format import GRAPH, HYPERGRAPH, Format
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables import names
from shyre.files.tables.layout import SAMPLED_CELLS, Options, sample_rows
from shyre.files.tables.matrix import (
    BY_GROUP,
    Matrix,
    as_entry,
    matrix_columns,
    read_matrix,
    without_titles,
)
from shyre.hypergraphs import Hypergraph


def read_adjacency(source: Input, options: Options) -> Listing:
    """Read a square adjacency matrix. If it has no labels, nodes are numbered from 0."""
    matrix = read_matrix(source, options)
    (height, width), places = matrix.shape, matrix.places.copy()
    if height != width or (options.format is None and not _is_adjacency(matrix)):
        raise source.error(
            f"is a {height} x {width} incidence matrix of nodes and groups, where a graph is "
            "needed; `shyre project` makes one" + "; or use --format matrix" * (height == width)
        )
    labels = matrix.rows or matrix.columns or list(map(str, range(height)))
    if options.format is None and not (matrix.rows or matrix.columns):
        if height == 3 and not (matrix.hollow or matrix.binary):
            raise source.error(
                "could be a 3 x 3 matrix or three weighted edges: use --format matrix or edgelist"
            )
        source.note(
            "read as an adjacency matrix, with nodes from 0; --format edgelist changes that"
        )
    if matrix.labelled_alike and matrix.columns:
        position = {label: row for row, label in enumerate(labels)}
        places[:, 1] = np.array([position[label] for label in matrix.columns])[places[:, 1]]
    elif matrix.rows and matrix.columns:
        source.note("its columns have other labels than its rows, and are taken in the rows' order")
    above, below = (places[:, 0] < places[:, 1]).any(), (places[:, 0] > places[:, 1]).any()
    directed = above and below and not replace(matrix, places=places).symmetric
    return Listing(places, labels, None if matrix.binary else matrix.entries, bool(directed), True)


def read_incidence(source: Input, options: Options) -> Hypergraph:
    """Read an incidence matrix, by default with a row for each node.

    Rows are groups if the format says so, or a top left cell such as ``paper`` does.
    """
    matrix = read_matrix(source, options)
    if options.format is None and (matrix.labelled_alike or (matrix.symmetric and matrix.hollow)):
        raise source.error(
            "holds a graph (an adjacency matrix), where a hypergraph is needed; if its columns are "
            "groups, use --format incidence"
        )
    by_group = options.format == BY_GROUP or (not options.format and names.is_group(matrix.corner))
    if options.format is None:
        row, other = ("group", "incidence") if by_group else ("node", BY_GROUP)
        source.warn(
            f"read as an incidence matrix with a {row} in each row; --format {other} turns it"
        )
    nodes, groups = matrix.places.T[::-1] if by_group else matrix.places.T
    labels = matrix.columns if by_group else matrix.rows
    labels = labels or list(map(str, range(matrix.shape[by_group])))
    return Hypergraph.from_memberships(groups, nodes, labels)


def _is_adjacency(matrix: Matrix) -> bool:
    height, width = matrix.shape
    if matrix.labelled_alike or height != width or height < 3:
        return matrix.labelled_alike
    if matrix.rows and matrix.columns:  # R makes X1 or V1 of 1, and a.b of a b
        sides = (matrix.rows, matrix.columns)
        rows, columns = ([re.sub(r"^[XV](?=\d)|\W", "", t) for t in side] for side in sides)
        return matrix.symmetric or rows == columns
    return matrix.symmetric or matrix.binary or (matrix.hollow and height > 3)


def _is_incidence(matrix: Matrix) -> bool:
    if matrix.rows and matrix.columns and matrix.shape[1] > 1:
        words = all(as_entry(label) is None for label in (*matrix.rows, *matrix.columns))
        return matrix.binary or (words and not matrix.corner)
    return matrix.binary and matrix.shape[1] > 2 and matrix.shape[0] > 1


def _candidate(source: Input, options: Options) -> Matrix | None:
    """Return the file as a matrix, or None if it is not one.

    The first rows are checked first, so that a long edge list is never split in full for this.
    """
    try:
        source, options = without_titles(replace(source, quiet=True), options)
    except FileError:
        return None
    rows = sample_rows(source, options) or [[]]
    if order := matrix_columns(rows):
        rows = [["".join(row[column:][:1]) for column in order] for row in rows]
    (first, *rest), width = rows, max(map(len, rows))
    cells = [as_entry(cell) for row in rest for cell in row[1:]]
    # Labels above and beside mostly numbers make a matrix, in which a word is a mistake.
    framed = set(first[1:]) == {row[0] for row in rest} or not any(first[:1])
    labelled = framed and len(rest) > 2 and not any(as_entry(row[0]) for row in rest)
    labelled = (labelled and 5 * cells.count(None) < len(cells)) or _is_ticked(first, rest)
    entries = set(cells)
    if not labelled and (not entries or None in entries or width < 2):
        return None
    square = width == SAMPLED_CELLS or len(rest) <= width
    binary = all(float(entry.replace(",", ".")) in (0, 1) for entry in filter(None, entries))
    short = len(first) < len(rest[0]) == width  # a header with no corner
    if not (labelled or square or (binary and width > 2) or not first[0] or short):
        return None
    try:
        matrix = read_matrix(source, options)
    except FileError:
        if labelled:
            raise
        return None
    return None if names.maybe_names(first) and not (matrix.labelled_alike or width > 3) else matrix


def _is_ticked(first: list[str], rest: list[list[str]]) -> bool:
    """Return whether most rows are a label and three or more zeros and ones, unlike a hyperedge."""
    if names.maybe_names(first) or all(map(as_entry, first)):
        return False
    ticked = sum(len(row) > 3 and set(row[1:]) <= {"0", "1"} for row in rest)
    return 2 * ticked > len(rest) > 2


def _resembles_matrix(source: Input, options: Options) -> bool:
    matrix = _candidate(source, options)
    return matrix is not None and (_is_adjacency(matrix) or _is_incidence(matrix))


def _resembles_incidence(source: Input, options: Options) -> bool:
    matrix = _candidate(source, options)
    if matrix is None:
        return False
    if matrix.labelled_alike or _is_incidence(matrix):
        return True
    return matrix.symmetric and matrix.hollow and matrix.shape[0] > 2


def _holds(source: Input) -> str:
    matrix = _candidate(source, Options())
    return GRAPH if matrix is None or _is_adjacency(matrix) else HYPERGRAPH


_TAKES = ("separator", "header")
FORMATS = [
    Format("matrix", graph=read_adjacency, resembles=_resembles_matrix, takes=_TAKES, holds=_holds),
    Format("incidence", hypergraph=read_incidence, resembles=_resembles_incidence, takes=_TAKES),
    Format(BY_GROUP, hypergraph=read_incidence, takes=_TAKES),
]
