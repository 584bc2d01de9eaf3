"""Parts of the readers that earlier releases had."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from shyre.errors import FileError
from shyre.files.archives import TRIPLE
from shyre.files.formats.adjacency_lists import WEIGHT_IN_A_DICT
from shyre.files.formats.edge_lists import WITH_DICTS
from shyre.files.input import Input, open_input
from shyre.files.registry import FORMATS
from shyre.files.tables.names import chosen_column, parse_columns
from shyre.hypergraphs import Hypergraph
from shyre.system.atomic import PathLike, file_errors

read_gml, read_pajek, read_xml_graph = (FORMATS[name].graph for name in ("gml", "pajek", "graphml"))
read_two_mode_pajek, read_two_mode_xml = (FORMATS[name].hypergraph for name in ("pajek", "graphml"))


def without_attribute_dicts(source: Input) -> Input:
    """NetworkX ends each edge with a Python dict: keep only the weight from it."""
    if not WITH_DICTS.match(source.data):
        return source

    def weight(attributes: re.Match[bytes]) -> bytes:
        found = re.search(WEIGHT_IN_A_DICT.encode(), attributes[0])
        return found[1] if found else b""

    source.check_lines()
    return replace(source, data=re.sub(rb"(?<=[ \t,])\{['}].*", weight, source.data))


def triple_files(path: PathLike) -> dict[str, Path]:
    """The files of the triple that ``path`` is one of, or is the folder of. Empty if neither."""
    path = Path(path)
    with file_errors(path, "read"):
        if path.is_dir():
            matches = (TRIPLE.fullmatch(file.name) for file in path.iterdir())
            stems = {match[1] for match in matches if match and match[2] == "nverts"}
            if len(stems) != 1:
                raise FileError(path, "is a folder, and does not hold exactly one nverts file")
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


def read_triple(files: dict[str, Path], encoding: str | None) -> Hypergraph:
    """Sizes in ``nverts``, members end to end in ``simplices``, and perhaps ``times``."""
    parts = {part: open_input(file, encoding) for part, file in files.items()}
    return FORMATS["nverts"].hypergraph(Input(files["nverts"], b"", beside=parts))  # type: ignore[misc]


def chosen_columns(
    source: Input, columns: str, names: Sequence[str], width: int, fewest: int = 2
) -> list[int]:
    """The positions that ``--columns`` means, in a table of ``width`` columns."""
    entries = parse_columns(columns, fewest)
    chosen = [chosen_column(source, entry, names, width, "--columns") for entry in entries]
    if len(set(chosen)) < len(chosen):
        raise source.error(f"--columns {columns} names one column twice")
    return chosen
