"""Readers for file layouts that only one data set has. A ``Download`` names one as ``reader``."""

from pathlib import Path

import numpy as np

from shyre.files import read_hypergraph
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.directed import checked_roles
from shyre.hypergraphs.ends import BICLIQUE, CLIQUE, LINE
from shyre.interop import as_hypergraph


def cobra_reactions(path: Path, projection: str | None = None) -> Hypergraph:
    """Read a COBRA model as a hypergraph, with the metabolites of each reaction as a hyperedge.

    The reactions are the columns of its matrix ``S``. Without a ``projection`` there are no roles,
    and metabolites are named by their row numbers, as in the corpus.
    """
    if projection is not None:
        return read_hypergraph(path, projection=projection)
    from scipy.io import loadmat
    from scipy.sparse import csc_array

    matrix = csc_array(loadmat(path, simplify_cells=True)["Model"]["S"])
    matrix.eliminate_zeros()
    reactions = Sets.from_sizes(matrix.indices, matrix.count_nonzero(axis=0))
    return Hypergraph(reactions.take(reactions.sizes > 0), list(map(str, range(matrix.shape[0]))))


def titled_lines(path: Path) -> Hypergraph:
    """Read a hyperedge from each line of the form ``title:a,b,c``. The title is dropped."""
    members = (line.partition(":")[2] for line in path.read_text("utf-8").splitlines())
    return Hypergraph.of(filter(None, text.split(",")) for text in members)


def tails_and_heads(path: Path, projection: str | None = None) -> Hypergraph:
    """Read directed groups, one a line, from ``*_tail.txt`` and the ``*_head.txt`` beside it.

    Groups with a node on both sides are left out.
    """
    files = (path, path.with_name(path.name.replace("_tail", "_head")))
    sides = ([line.split() for line in file.read_text("utf-8").splitlines()] for file in files)
    groups = [pair for pair in zip(*sides, strict=True) if set(pair[0]).isdisjoint(pair[1])]
    return checked_roles(as_hypergraph(groups, projection=BICLIQUE), projection or CLIQUE)


def simple_paths(path: Path, projection: str | None = None) -> Hypergraph:
    """Read a path of comma-separated nodes from each line. Drop those that visit a node twice."""
    walks = (line.split(",") for line in path.read_text("utf-8").splitlines())
    lines = [walk for walk in walks if len(set(walk)) == len(walk) > 1]
    return checked_roles(as_hypergraph(lines, projection=LINE), projection or CLIQUE)


def encounters(path: Path) -> Hypergraph:
    """Read a novel of the Stanford GraphBase, with a hyperedge for each meeting of characters.

    After the list of characters, the file has lines of ``chapter:A,B;C,D``.
    """
    chapters = path.read_text("utf-8").partition("\n\n")[2].splitlines()
    scenes = (line.partition(":")[2].split(";") for line in chapters if not line.startswith("*"))
    return Hypergraph.of(scene.split(",") for each in scenes for scene in each if scene)


def groups_in_columns(path: Path) -> Hypergraph:
    """Read a CSV table of 0 and 1, with a named row for each node and a column for each group."""
    table = np.loadtxt(path.read_text("utf-8").splitlines()[1:], str, delimiter=",")
    return Hypergraph.of(table[column == "1", 0].tolist() for column in table.T[1:])
