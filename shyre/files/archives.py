"""Choosing the data among the files of an archive or a folder, or the sheets of a workbook."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from shyre.files import limits
from shyre.files.input import Input, counted, quoted
from shyre.system.atomic import file_errors

Parts = Mapping[str, Callable[[], Input]]
"""By its name, a function that opens each part."""

TRIPLE = re.compile(r"(.*[-_./]|)(nverts|simplices|times)(\.txt)?(\.gz)?")
"""The names of the three files that hold one of Benson's hypergraphs."""

_NO_DATA = re.compile(
    r"(?i)(.*/)?(__MACOSX/.*|\.[^/]+|(readme|licen[cs]e|citation|copying)[^/]*"
    r"|[^/]*\.(md|pdf|png|jpe?g|docx?|html?|py|r))"
)
_OGB = re.compile(r"(edge|edge[-_]\w+|num-node-list)\.csv(\.gz)?")
_EDGES, _NODES = r"(edges|links)(\.csv)?", r"(nodes|vertices)(\.csv)?"


def files_read(path: Path) -> dict[str, Path]:
    """Return by name the files that are read along with this one, or for this folder.

    They are those of a known layout, in the folder or in its folder ``raw``. Most files have none.
    """
    known = re.compile(rf"(?i){TRIPLE.pattern}|{_OGB.pattern}|{_EDGES}|{_NODES}|out\..*").fullmatch
    with file_errors(path, "read"):
        if path.is_dir():
            files = sorted((path / "raw" if (path / "raw").is_dir() else path).iterdir())
            return {file.relative_to(path).as_posix(): file for file in files if known(file.name)}
        if not ((own := TRIPLE.fullmatch(path.name)) and path.exists()):
            return {}
        beside = (
            (TRIPLE.fullmatch(file.name), file) for file in sorted(path.parent.iterdir())[::-1]
        )
        triple = {m[2]: file for m, file in beside if m and m[1] == own[1]} | {own[2]: path}
    return {file.name: file for file in triple.values()} if "nverts" in triple else {}


def chosen_part(whole: Input, parts: Parts, sheet: str | None) -> Input:
    """Open the part that ``--sheet`` names, the data of a known layout, or the only table."""
    parts = {name: part for name, part in parts.items() if not _NO_DATA.fullmatch(name)}
    listed = ", ".join(map(quoted, list(parts)[:20])) + ", ..." * (len(parts) > 20)

    def named(pattern: str) -> list[str]:
        return [name for name in parts if re.fullmatch(f"(?i)(.*/)?({pattern})", name)]

    if sheet is not None:
        found = [sheet] if sheet in parts else named(re.escape(sheet) + r"(\.\w+)*")
        if len(found) != 1:
            raise whole.error(f"has no single table {quoted(sheet)} for --sheet; it has {listed}")
        return parts[found[0]]()
    if len(found := named(r"(raw/)?edge\.csv(\.gz)?")) == 1 and named(r"num-node-list\..*"):
        home = PurePosixPath(found[0]).parent
        return _from_ogb(whole, {n: p for n, p in parts.items() if PurePosixPath(n).parent == home})
    triples = [(m, name) for name in sorted(parts)[::-1] if (m := TRIPLE.fullmatch(name))]
    if len(stems := {m[1] for m, _ in triples if m[2] == "nverts"}) == 1:
        triple = {m[2]: name for m, name in triples if m[1] in stems}
        return replace(whole, data=b"", beside={key: parts[name]() for key, name in triple.items()})
    if len(found := named(_EDGES)) == 1 and len(nodes := named(_NODES)) == 1:
        return replace(parts[found[0]](), beside={"nodes": parts[nodes[0]]()})
    if len(found := named(r"out\.[^/]+")) == 1:  # KONECT's
        return parts[found[0]]()
    if not whole.data:
        raise whole.error("is a folder in no known layout, such as OGB's; name a file in it")
    if len(parts) == 1:
        return next(iter(parts.values()))()
    if not parts:
        raise whole.error("holds no table")
    raise whole.error(f"holds {counted(len(parts), 'table')}; choose one with --sheet: {listed}")


def _from_ogb(whole: Input, parts: Parts) -> Input:
    """Merge the files of an Open Graph Benchmark data set into one CSV edge list.

    Each file with one value for each edge becomes a column, and each isolated node gets a row.
    """
    files = {m[1]: part() for n, part in parts.items() if (m := _OGB.fullmatch(Path(n).name))}
    sizes, edges = files.pop("num-node-list"), files.pop("edge")
    if not re.fullmatch(rb"\d{1,18}\s*", sizes.data):
        raise sizes.error("is not one number of nodes; a set of several graphs cannot be read")
    limits.check_nodes(sizes.path, count := int(sizes.data))
    columns = {"source,target": edges.data.split()}
    for name, file in files.items():
        if b"," in file.data:
            file.note("has several numbers for each edge, and is not used")
        elif len(cells := file.data.split()) != (rows := len(columns["source,target"])):
            raise file.error(f"has {counted(len(cells), 'value')} for {counted(rows, 'edge')}")
        else:
            columns[name.removeprefix("edge")[1:]] = cells
    joined = set(edges.data.replace(b",", b" ").split())
    alone = (label for node in range(count) if (label := b"%d" % node) not in joined)
    lines = [",".join(columns).encode(), *map(b",".join, zip(*columns.values(), strict=True))]
    return Input(whole.path, b"\n".join([*lines, *alone]), whole.quiet, separator=",")
