"""Benson's three files: the hyperedges' sizes, their members end to end, and their times."""

from pathlib import Path

from shyre.files.format import Format
from shyre.files.input import Input, counted
from shyre.files.tables import numbers
from shyre.files.tables.table import SPACE, Column, split_table
from shyre.hypergraphs import Hypergraph, Sets


def _read_triple(whole: Input) -> Hypergraph:
    """Read a hypergraph from the files ``nverts``, ``simplices`` and, if it is there, ``times``.

    ``nverts`` has each hyperedge's size, and ``simplices`` has all their members end to end.
    """
    files = whole.beside
    if "nverts" not in files:
        raise whole.error("has no nverts file beside it, such as NAME-nverts.txt")
    if "simplices" not in files:
        name = Path(files["nverts"].path).name
        raise whole.error(f"needs {name.replace('nverts', 'simplices')} beside {name}")

    def read(part: str) -> tuple[Input, Column]:
        files[part].check_lines()
        return files[part], split_table(files[part], SPACE).flat()

    first, column = read("nverts")
    sizes = numbers.counts(first, column, "size")
    source, column = read("simplices")
    members, labels = column.numbered()
    if len(members) != sizes.sum():
        cause = f"has {len(members):,} members, but {Path(first.path).name} adds up to"
        raise source.error(f"{cause} {sizes.sum():,}")
    times = None
    if "times" in files:
        source, column = read("times")
        times = numbers.times(source, column)
        if len(times) != len(sizes):
            cause = f"has {len(times):,} times for {counted(len(sizes), 'hyperedge')}"
            raise source.error(cause)
    return Hypergraph(Sets.from_sizes(members, sizes), labels, times=times)


FORMATS = [Format("nverts", hypergraph=_read_triple)]
