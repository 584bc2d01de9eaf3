"""Reading graphs and hypergraphs."""

import gzip
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shyre.errors import FileError
from shyre.files.atomic import PathLike, file_errors
from shyre.hypergraphs import Graph, Hypergraph


def _rows(path: PathLike) -> list[list[str]]:
    with file_errors(path, "read"):
        data = Path(path).read_bytes()
    text = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode()
    rows = [line.replace(",", " ").split() for line in text.splitlines()]
    rows = [row for row in rows if row and row[0][0] not in "#%"]
    if not rows:
        raise FileError(path, "is empty")
    return rows


def read_graph(path: PathLike, *, multiplicity: bool = False, **layout: Any) -> Graph:
    """Read an edge list."""
    rows, ids = _rows(path), {}
    pairs = [[ids.setdefault(label, len(ids)) for label in (row * 2)[:2]] for row in rows]
    weights = np.array([int([*row, "1", "1"][2]) for row in rows]) if multiplicity else None
    return Graph.from_pairs(np.array(pairs), list(ids), weights)


def read_hypergraph(path: PathLike, **layout: Any) -> Hypergraph:
    """Read one hyperedge a line, or the nverts, simplices and times triple."""
    name = str(next(Path(path).glob("*nverts*")) if Path(path).is_dir() else path)
    if not (match := re.fullmatch(r"(.*)(?:nverts|simplices|times)(\.txt(?:\.gz)?)", name)):
        return Hypergraph.of(_rows(path))
    sizes, members, times = (
        [row[0] for row in _rows(match[1] + part + match[2])]
        for part in ("nverts", "simplices", "times")
    )
    ends = np.cumsum([0, *map(int, sizes)]).tolist()
    groups = (members[a:b] for a, b in zip(ends, ends[1:], strict=False))
    return replace(Hypergraph.of(groups), times=np.array(times, np.int64))


def guess_kind(path: PathLike) -> str:
    """Whether the file holds a "graph" or a "hypergraph"."""
    return "graph" if all(len(row) == 2 for row in _rows(path)) else "hypergraph"
