"""Writing graphs and hypergraphs so that they are read back equal, with no options."""

import bz2
import codecs
import gzip
import io
import lzma
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from operator import mul
from pathlib import Path
from typing import Any

import numpy as np

from shyre.errors import FileError
from shyre.files import limits
from shyre.files.answers import ANSWER, TIME, as_text
from shyre.files.arrows import as_listed
from shyre.files.formats.edge_lists import read_edge_list
from shyre.files.formats.gmt import gmt_text
from shyre.files.formats.hif import hif_text
from shyre.files.formats.hyperedge_lists import PADDING
from shyre.files.formats.xml_graphs import two_mode_graphml
from shyre.files.input import Input, counted, quoted, suffix_of
from shyre.files.member_roles import ARROW, MARKS
from shyre.files.registry import recognise
from shyre.files.tables.dialects import in_plain_dialect
from shyre.files.tables.layout import MARKERS, Layout, Options, find_layout
from shyre.files.tables.table import SPACE, guard
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.directed import memberships
from shyre.hypergraphs.labels import text_of, texts_of
from shyre.hypergraphs.times import FIRST, as_written, in_order
from shyre.progress import log
from shyre.system.atomic import PathLike, atomic_path, check_writable, is_stream

_PARQUET = ""
_SEPARATORS = {".csv": ",", ".tsv": "\t", ".parquet": _PARQUET}
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}
_NETWORKX = (".graphml", ".gml", ".gexf")
_HIF = (".json", ".hif")
_DOCUMENTS = dict.fromkeys(_HIF, hif_text) | {".gmt": gmt_text, ".graphml": two_mode_graphml}
_SUFFIXES = {
    "graph": (".txt", ".edges", ".edgelist", ".el", ".dat", *_SEPARATORS, *_NETWORKX),
    "hypergraph": (".txt", *_SEPARATORS, *_HIF, ".gmt", ".graphml"),
    "table": tuple(_SEPARATORS),
}
# What could be taken for a separator, a comment or the opening of another format.
_NEEDS_QUOTES = re.compile(r'[\s",;|\[]|^[#%*<({`\ufeff]')
_CELL_NEEDS_QUOTES = re.compile(r'[\t\n",;]|^[\s#%\ufeff]|\s\Z')
_NOT_TEXT = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|\n\ufeff")


def check_output(path: PathLike, kind: str) -> None:
    """Check that a ``"graph"``, ``"hypergraph"`` or ``"table"`` can be written to the path.

    Call it before long work, so that an unwritable path or a wrong extension fails early.
    """
    check_writable(path)
    suffix = suffix_of(path)
    if suffix and suffix not in _SUFFIXES[kind] and not is_stream(path):
        known = ", ".join(_SUFFIXES[kind])
        raise FileError(path, f"a {kind} is written as {known}, or those with .gz; not {suffix}")


def check_room(path: PathLike, graph: Graph) -> None:
    """Refuse a ``.txt`` output early, if the graph's counts need more lines than the limit."""
    if graph.multiplicities is None or suffix_of(path) not in ("", ".txt") or graph.timeline:
        return
    if graph.multiplicities.sum() <= limits.MAX_LINES:  # which spares counting the triangles
        return
    largest = graph.common_neighbours + 2  # no group on an edge has more members
    fewest = (graph.multiplicities / (largest * (largest - 1) / 2)).sum()
    if max(fewest, graph.multiplicities.max(initial=0)) > limits.MAX_LINES:
        cause = f"would have a line for each of over {limits.MAX_LINES:,} occurrences"
        advice = "a .csv file has each group once, with its count"
        raise FileError(path, f"{cause}, which is the limit; {advice}")


def write_graph(graph: Graph, path: PathLike) -> None:
    """Write an edge list, or GraphML, GML or GEXF, as the extension says.

    Args:
        graph: a :class:`~shyre.Graph`. Its weights and isolated nodes are written too, and in an
            edge list its times.
        path: a ``.txt``, ``.csv``, ``.tsv``, ``.parquet``, ``.graphml``, ``.gml`` or ``.gexf``
            file. With ``.gz`` after that, it is compressed.

    >>> from pathlib import Path
    >>> write_graph(Hypergraph.of(["ab", "bc"]).project(), "graph.csv")
    >>> Path("graph.csv").read_text().split()
    ['source,target', 'a,b', 'b,c']
    """
    check_output(path, "graph")
    _check_counts(path, graph.multiplicities)
    directed, graph = graph.ends is not None, as_listed(graph)
    suffix, labels = suffix_of(path), _texts(graph.labels, path)
    if suffix in _NETWORKX:
        if graph.timeline is not None:
            log.info("%s: leaves out the times; .csv and .txt keep them", path)
        return _save(path, _with_networkx(graph, labels, suffix, directed))
    separator = _SEPARATORS.get(suffix, SPACE)
    spelled = _spell(labels, separator)
    if graph.timeline is not None:
        return _save(path, _timed_rows(graph, spelled, separator, path))
    columns = {"source": spelled[graph.edges[:, 0]], "target": spelled[graph.edges[:, 1]]}
    if graph.weights is not None:
        columns["weight"] = graph.weights
    isolated = spelled[np.bincount(graph.edges.ravel(), minlength=len(labels)) == 0]
    data = _rows(columns, separator, "source", isolated)
    if separator == SPACE:
        # Two columns with no header leave nothing more to doubt.
        sure = graph.weights is None and graph.n_edges > 0
        check = None if sure else lambda source: read_edge_list(source, Options(), True)
        data = _marked_if_unclear(Input(path, data, quiet=True), "graph", check)
    _save(path, data)


def _timed_rows(graph: Graph, spelled: np.ndarray, separator: str, path: PathLike) -> bytes:
    """Return the bytes of an edge list with times, which always has a header.

    A node that is alone in a period gets a row with no target.
    """
    rows, empty = graph.timeline, np.array({SPACE: '""', _PARQUET: None}.get(separator, ""), object)
    assert rows is not None
    edge = rows.pairs[:, 0] != rows.pairs[:, 1]
    source, target = spelled[rows.pairs.T]
    columns = {"source": source, "target": np.where(edge, target, empty)}
    if graph.weights is not None and rows.weights is not None:
        columns["weight"] = np.where(edge, rows.weights.astype(object), empty)
    columns["time"] = _cells(rows.times, separator, path)[rows.periods]
    never = spelled[np.bincount(rows.pairs.ravel(), minlength=len(spelled)) == 0]
    header = _lines([SPACE.join(columns)]) * (separator == SPACE)
    return header + _rows(columns, separator, "source", never)


def write_events(events: Hypergraph, path: PathLike) -> None:
    """Write rows of ``time,hyperedge,node`` and any further columns, as CSV, TSV or Parquet."""
    separator = _table_separator(path)
    columns = _memberships(events, separator, path)
    _save(path, _rows({"time": columns.pop("time"), **columns}, separator))


def _table_separator(path: PathLike) -> str:
    """Check that a table can be written to the path, and return what separates its fields."""
    check_output(path, "table")
    return _SEPARATORS.get(suffix_of(path), ",")


def _memberships(hypergraph: Hypergraph, separator: str, path: PathLike) -> dict[str, np.ndarray]:
    (sets, labels, places), values = memberships(hypergraph), hypergraph.columns().items()
    spelled, owners = _cells(labels, separator, path), sets.owners
    columns = {"hyperedge": owners + 1, "node": spelled[sets.members]}
    return columns | {n: _cells(column, separator, path)[owners] for n, column in values} | places


def _cells(values: Sequence[Hashable] | np.ndarray, separator: str, path: PathLike) -> np.ndarray:
    """Return labels or a column's values as an array of table cells, quoted where needed."""
    if not isinstance(values, np.ndarray):
        return _spell(_texts(values, path), separator)
    if values.dtype != object:
        return values if separator == _PARQUET and values.dtype.kind == "M" else as_written(values)
    labels, which = in_order(values)
    return _cells(labels.tolist(), separator, path)[which]


def write_edge_table(
    pairs: np.ndarray, labels: Sequence[Hashable], columns: dict[str, np.ndarray], path: PathLike
) -> None:
    """Write pairs of nodes, with further columns, as CSV, TSV or Parquet."""
    separator = _table_separator(path)
    spelled = _spell(_texts(labels, path), separator)
    ends = {"source": spelled[pairs[:, 0]], "target": spelled[pairs[:, 1]]}
    _save(path, _rows(ends | columns, separator))


def write_hypergraph(hypergraph: Hypergraph, path: PathLike, *, once: bool = False) -> None:
    """Write a hypergraph to a file, in the format that the extension says.

    Args:
        hypergraph: a :class:`~shyre.Hypergraph`, such as ``result.hypergraph``.
        path: ``.txt`` has a line for each hyperedge, with no probabilities. ``.csv``, ``.tsv``
            and ``.parquet`` have a row for each member of a hyperedge. ``.json`` and ``.hif`` are
            HIF, and the others are ``.gmt`` and ``.graphml``. With ``.gz`` after that, the file is
            compressed. Directed groups get a column ``role`` or ``position``, and in ``.txt`` an
            arrow, as in ``a -> b c``.
        once: in a ``.txt`` file, write each hyperedge once, and not as often as its count says.

    >>> import shyre
    >>> write_hypergraph(Hypergraph.of(["abc", "cd"]), "groups.json")
    >>> shyre.read_hypergraph("groups.json").groups()
    [('a', 'b', 'c'), ('c', 'd')]
    """
    check_output(path, "hypergraph")
    _check_counts(path, hypergraph.counts)
    suffix, (sets, own, places) = suffix_of(path), memberships(hypergraph)
    labels = _texts(own, path, escaped=suffix in _HIF)
    values = {name: as_written(column) for name, column in hypergraph.columns().items()}
    if suffix == ".gmt":
        if odd := next((t for t in labels if t != t.strip() or "\t" in t or "\n" in t), None):
            cause = "has a tab, a line end or a space at an end, which GMT cannot hold"
            raise FileError(path, f"the label {quoted(odd)} {cause}")
        if places:
            raise FileError(
                path, "GMT cannot hold the roles of directed groups; .csv and .json can"
            )
        _note_isolated(sets, labels, path)
    if suffix in _DOCUMENTS:
        listed = {name: column.tolist() for name, column in values.items()}
        text = _DOCUMENTS[suffix](sets, labels, listed, *[places] * bool(places))
        return _save(path, text.encode(errors="backslashreplace"))
    separator = _SEPARATORS.get(suffix, SPACE)
    spelled = _spell(labels, separator)
    if separator != SPACE:
        isolated = spelled[sets.degrees(len(labels)) == 0]
        columns = _memberships(hypergraph, separator, path)
        return _save(path, _rows(columns, separator, "node", isolated))
    occurrences = (
        np.ones(len(sets), np.int64) if once or FIRST in values else hypergraph.occurrences
    )
    limits.check_limit(path, "the number of lines", int(occurrences.sum()), limits.MAX_LINES)
    members, offsets = spelled[sets.members].tolist(), sets.offsets.tolist()
    for column in places.values():
        if mark := next((mark for mark in MARKS if mark in labels), None):
            raise FileError(path, f"the label {mark!r} would be read as a sign; write a .csv file")
        for at in np.flatnonzero((column[1:] != column[:-1]) & (np.diff(sets.owners) == 0)):
            members[at] += f" {ARROW}"
    lines = [SPACE.join(members[start:stop]) + "\n" for start, stop in pairwise(offsets)]
    data = "".join(map(mul, lines, occurrences.tolist())).encode()
    if set(PADDING).isdisjoint(labels) and not places and occurrences.max(initial=0) < 100_000:
        _save(path, _marked_if_unclear(Input(path, data, quiet=True), "hypergraph"))
    else:  # NA may be taken for padding, and millions of equal lines are not worth reading back
        _save(path, _lines([MARKERS["hypergraph"]]) + data)
    _note_isolated(sets, labels, path)


def write_node_counts(graph: Graph, path: PathLike) -> None:
    """Write rows of node and count, as CSV, TSV or Parquet."""
    separator = _table_separator(path)
    assert graph.node_counts is not None
    nodes = _spell(_texts(graph.labels, path), separator)
    _save(path, _rows({"node": nodes, "count": graph.node_counts}, separator))


def write_numbers(columns: dict[str, np.ndarray], path: PathLike) -> None:
    """Write a table of numbers, as CSV, TSV or Parquet."""
    _save(path, _rows(columns, _table_separator(path)))


def write_questions(
    members: dict[str, list[Any]], times: np.ndarray | None, count: int, path: PathLike
) -> None:
    """Write ``count`` questions as the table of :mod:`shyre.files.answers`, with blank answers.

    ``members`` maps each column's name to a label for each question, or None for an empty cell.
    """
    separator = _table_separator(path)
    labels = list(
        {label: 0 for column in members.values() for label in column if label is not None}
    )
    texts = dict(zip(labels, map(as_text, _texts(labels, path)), strict=True))
    columns = {name: [texts.get(label, "") for label in each] for name, each in members.items()}
    if times is not None:  # a spreadsheet keeps a date, but may drop its seconds
        written = map(str, as_written(times).tolist())
        dated = times.dtype.kind == "M"
        columns = {TIME: [t if dated and len(t) < 17 else as_text(t) for t in written]} | columns
    cells = {name: _quoted(each, separator) for name, each in columns.items()}
    data = _rows({ANSWER: np.full(count, "", object)} | cells, separator)
    # Without a byte order mark, Excel takes UTF-8 for another encoding.
    _save(path, data if data.isascii() or separator == _PARQUET else codecs.BOM_UTF8 + data)


def _check_counts(path: PathLike, counts: np.ndarray | None) -> None:
    """Refuse a count that could not be read back."""
    most = 0 if counts is None else int(counts.max(initial=0))
    limits.check_limit(path, f"a count of {most:,}", most, limits.MAX_COUNT)


def _note_isolated(sets: Sets, labels: list[str], path: PathLike) -> None:
    if isolated := int((sets.degrees(len(labels)) == 0).sum()):
        nodes = counted(isolated, "node")
        log.info("%s: leaves out %s in no hyperedge; .csv and .json keep them", path, nodes)


def _texts(labels: Sequence[Hashable], path: PathLike, escaped: bool = False) -> list[str]:
    """Return the labels as text, and refuse two that would be written alike.

    Empty labels and control characters are refused too, unless the format has them ``escaped``.
    """
    texts = texts_of(labels)
    if len(set(texts)) < len(texts):
        text = Counter(texts).most_common(1)[0][0]
        one, other, *_ = (quoted(label) for label in labels if text_of(label) == text)
        raise FileError(path, f"the labels {one} and {other} would be written as the same text")
    if not escaped and (not all(texts) or _NOT_TEXT.search(" ".join(texts))):
        text = next(text for text in texts if not text or _NOT_TEXT.search(text))
        cause = f"the label {quoted(text)} is empty or has a control character"
        raise FileError(path, f"{cause}, which only HIF (.json) can hold")
    return texts


def _spell(labels: list[str], separator: str) -> np.ndarray:
    """Return the labels as they are written between such separators, with quotes if needed."""
    if separator == _PARQUET or "".join(labels).isalnum():
        return np.array(labels, object)
    return _quoted(labels if separator == SPACE else list(map(guard, labels)), separator)


def _quoted(texts: list[str], separator: str) -> np.ndarray:
    unsafe = _NEEDS_QUOTES if separator == SPACE else _CELL_NEEDS_QUOTES
    if separator != _PARQUET:
        texts = ['"' + t.replace('"', '""') + '"' if unsafe.search(t) else t for t in texts]
    return np.array(texts, object)


def _lines(lines: Iterable[str]) -> bytes:
    return "\n".join([*lines, ""]).encode()


def _rows(columns: dict[str, np.ndarray], separator: str, name: str = "", alone: Any = ()) -> bytes:
    """Return the bytes of a table with these columns. It has a header unless spaces separate it.

    Args:
        alone: labels that each get a further row, in which only the column ``name`` is filled.
    """
    if separator == _PARQUET:
        import polars

        plain = {n: c.tolist() if c.dtype in (object, "M8[s]") else c for n, c in columns.items()}
        frames = [
            polars.DataFrame(plain),
            *[polars.DataFrame({name: list(alone)})] * bool(len(alone)),
        ]
        polars.concat(frames, how="diagonal_relaxed").write_parquet(content := io.BytesIO())
        return content.getvalue()
    parts = [] if separator == SPACE else [_lines([separator.join(columns)])]
    step = 1 << 16
    for start in range(0, len(next(iter(columns.values()))), step):
        cells = (map(str, column[start : start + step].tolist()) for column in columns.values())
        parts.append(_lines(map(separator.join, zip(*cells, strict=True))))
    lone = (separator.join(label * (each == name) for each in columns) for label in alone)
    return b"".join([*parts, _lines(alone if separator == SPACE else lone)])


def _marked_if_unclear(
    source: Input, kind: str, check: Callable[[Input], object] | None = None
) -> bytes:
    """Return the rows, under a comment that states their ``kind`` if shyre would misread them.

    Other programs do best without that comment. ``check`` is a trial read that may raise.
    """
    try:
        clear = source.data and find_layout(source, Options()) == Layout(SPACE, 0)
        clear = clear and not recognise(source, Options(), kind)
        clear = clear and in_plain_dialect(source, None).data == source.data
        if clear and check:
            check(source)
    except FileError:
        clear = False
    return source.data if clear else _lines([MARKERS[kind]]) + source.data


def _with_networkx(graph: Graph, labels: list[str], suffix: str, directed: bool) -> bytes:
    import networkx

    result, content = networkx.DiGraph() if directed else networkx.Graph(), io.BytesIO()
    result.add_nodes_from(labels)
    ends = [(labels[u], labels[v]) for u, v in graph.edges.tolist()]
    if graph.weights is None:
        result.add_edges_from(ends)
    else:
        weights = graph.weights.tolist()
        result.add_weighted_edges_from((*pair, w) for pair, w in zip(ends, weights, strict=True))
    getattr(networkx, f"write_{suffix[1:]}")(result, content)
    return content.getvalue()


def _save(path: PathLike, data: bytes) -> None:
    pack = _PACKERS.get(Path(path).suffix.lower())
    with atomic_path(path) as temporary:
        temporary.write_bytes(pack(data) if pack else data)
