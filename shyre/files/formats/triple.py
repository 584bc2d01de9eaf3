"""Benson's three files: the hyperedges' sizes, their members end to end, and their times."""

from collections.abc import Mapping
from pathlib import Path

from shyre.errors import FileError
from shyre.files.archives import TRIPLE
from shyre.files.format import Format
from shyre.files.input import Input, counted, open_input
from shyre.files.tables import numbers
from shyre.files.tables.table import SPACE, Column, split_table
from shyre.hypergraphs import Hypergraph, Sets
from shyre.system.atomic import PathLike, file_errors


def triple_files(path: PathLike) -> dict[str, Path]:
    """The files of the triple that ``path`` is one of, or is the folder of. Empty if neither."""
    path = Path(path)
    with file_errors(path, "read"):
        if path.is_dir():
            matches = (TRIPLE.fullmatch(file.name) for file in path.iterdir())
            stems = {match[1] for match in matches if match and match[2] == "nverts"}
            if len(stems) != 1:
                return {}
            folder, stem, given = path, stems.pop(), {}
        elif (match := TRIPLE.fullmatch(path.name)) and path.exists():
            folder, stem, given = path.parent, match[1], {match[2]: path}
        else:
            return {}
        found = {
            part: file
            for part in ("nverts", "simplices", "times")
            for end in (".gz", "", ".txt.gz", ".txt")
            if (file := folder / f"{stem}{part}{end}").is_file()
        } | given
    if "nverts" in found and "simplices" not in found:
        raise FileError(path, f"needs {stem}simplices.txt beside {found['nverts'].name}")
    return found if "nverts" in found else {}


def read_triple(files: Mapping[str, Path | Input], encoding: str | None) -> Hypergraph:
    """Sizes in ``nverts``, members end to end in ``simplices``, and perhaps ``times``."""

    def read(part: str) -> tuple[Input, Column]:
        file = files[part]
        source = file if isinstance(file, Input) else open_input(file, encoding)
        source.check_lines()
        return source, split_table(source, SPACE).flat()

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


def _read_in_archive(source: Input) -> Hypergraph:
    if "simplices" in source.beside:
        return read_triple(source.beside, None)
    raise source.error("has no nverts file beside it, such as NAME-nverts.txt")


FORMATS = [Format("nverts", hypergraph=_read_in_archive)]
