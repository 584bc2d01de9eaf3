"""Bibliographies, in which each record's authors or keywords are a group.

RIS, MEDLINE and Web of Science's plain text all put a tag before each value.
"""

import logging
import re
from collections.abc import Callable
from typing import Any

from shyre.files.format import Format
from shyre.files.formats.hyperedge_lists import groups_of
from shyre.files.input import Input, quoted
from shyre.files.roles import Roles
from shyre.files.tables.layout import Options
from shyre.files.tables.lists import NOBODY
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import AUTO
from shyre.hypergraphs import Hypergraph

Record = tuple[int, dict[str, list[str]]]
"""Its line, and its values by their tags in upper case."""

# Of these tags, the first that a record has is used.
_TAGS = {
    "AUTHORS": ("AUTHOR", "FAU", "AF", "AU", "A1"),
    "KEYWORDS": ("KEYWORDS", "AUTHOR_KEYWORDS", "KEYWORD", "KW", "DE", "MH", "OT"),
}
_YEARS = ("YEAR", "PY", "DP", "Y1", "DATE", "DA", "EA")
_LONGEST = 100_000  # abbreviations that are made of each other could grow without bound
_DASHED = re.compile(r"([A-Z][A-Z0-9]{1,3}) {0,2}[-–—](?: (.*)|)")
_SPACED = re.compile(r"([A-Z][A-Z0-9])(?: (.*)|)")
_SPLIT = {"DE", "ID", "KW", "WC", "SC", "C3", "EM", "FU", "RI", "OI"}  # lists with semicolons
_LISTED = ("AU", "AF", "KW", "CR")  # a line that goes on from these is another value


def read_tagged(source: Input, options: Options) -> Hypergraph:
    """Read each record's authors, or the field that ``--columns`` names, as a group.

    A record starts at the tag ``TY`` (RIS), ``PMID`` (MEDLINE) or ``PT`` (Web of Science).
    """
    source.check_lines()
    medline = re.search(rb"(?m)^PMID-", source.data) is not None
    dashed = medline or re.search(rb"(?m)^TY {1,2}-", source.data) is not None
    start = "PMID" if medline else "TY" if dashed else "PT"
    records: list[Record] = []
    tag = ""
    for line, text in enumerate(_text(source).split("\n"), 1):
        if found := (_DASHED if dashed else _SPACED).fullmatch(text.rstrip()):
            tag = found[1]
            records += [(line, {})] * (tag == start)
            if records:
                records[-1][1].setdefault(tag, []).append(found[2] or "")
        elif text.strip() and records:
            values = records[-1][1][tag]
            if tag in _LISTED and not medline:
                values.append(text)
            else:
                values[-1] += f" {text.strip()}"
    if not records:
        raise source.error("has no record that starts with TY, PMID or PT")
    for _, record in records:
        for tag in record.keys() & _SPLIT:
            record[tag] = [part for value in record[tag] for part in value.split(";")]
        if dashed and not medline:  # in RIS, A1 is another spelling of AU, and AF is no name
            record.pop("AF", None)
            record["AU"] = record.get("AU", []) + record.pop("A1", [])
        record |= {"MH": [term.split("/")[0].lstrip("*") for term in record.get("MH", [])]}
    return _groups(source, records, options)


def read_bibtex(source: Input, options: Options) -> Hypergraph:
    """Read each entry's authors, or the field that ``--columns`` names, as a group.

    LaTeX's accents become letters. An entry whose key comes twice is read twice.
    """
    import bibtexparser
    from bibtexparser.middlewares.names import split_multiple_persons_names
    from pylatexenc.latex2text import LatexNodes2Text

    for name in ("bibtexparser", "pylatexenc"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # what they find wrong is raised below
    text = re.sub(r"(?m)^[ \t]*%.*", "", _text(source))
    library, decoder = bibtexparser.parse_string(text, parse_stack=[]), LatexNodes2Text()
    strings = {string.key.lower(): string.value for string in library.strings}
    entries: list[Any] = list(library.entries)
    for block in library.failed_blocks:
        if block.ignore_error_block is None:
            raise source.error("this entry is not valid BibTeX", (block.start_line or 0) + 1)
        entries += [block.ignore_error_block] * hasattr(block.ignore_error_block, "fields")

    def decoded(text: str) -> str:
        if not re.search(r"[\\{~]", text):
            return text
        return decoder.latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", text))

    def expanded(value: str, known: dict[str, str]) -> str:
        """Strip a value's outer quotes or braces, and expand abbreviations and ``a # b``."""
        return "".join(
            part[1:-1] if part[:1] in '{"' else known.get(part.lower(), part)
            for part in map(str.strip, _outside_braces(value, "#", quotes=True))
        )

    for key, value in strings.items():
        strings[key] = expanded(value, strings)[:_LONGEST]

    def values(tag: str, value: str) -> list[str]:
        text = expanded(value, strings)
        if tag in ("AUTHOR", "EDITOR"):
            return split_multiple_persons_names(text)
        text = text[1:-1] if re.fullmatch(r"\{[^{}]*\}", text) else text
        return _outside_braces(text, ";" if ";" in text else ",")

    records: list[Record] = []
    for entry in sorted(entries, key=lambda entry: entry.start_line):
        fields = {f.key.upper(): values(f.key.upper(), str(f.value)) for f in entry.fields}
        records.append((entry.start_line + 1, fields))
    return _groups(source, records, options, decoded)


def _outside_braces(text: str, mark: str, quotes: bool = False) -> list[str]:
    """Split the text at each ``mark`` outside braces, and with ``quotes`` also outside quotes."""
    parts, depth, within = [""], 0, False
    for piece in re.split(rf'(\\.|[{{}}"{mark}])', text):
        depth += (piece == "{") - (piece == "}")
        within ^= quotes and piece == '"' and not depth
        if piece == mark and not (depth or within):
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def _text(source: Input) -> str:
    return source.data.decode().replace("\u00a0", " ")


def _groups(
    source: Input, records: list[Record], options: Options, decoded: Callable[[str], str] = str
) -> Hypergraph:
    field = (options.columns or "authors").strip()
    present = {tag for _, record in records for tag, values in record.items() if any(values)}
    tags = [tag for tag in _TAGS.get(field.upper(), (field.upper(),)) if tag in present]
    if not tags:
        cause = f"has no {quoted(field)}; --columns takes authors, keywords or one of its fields"
        raise source.error(f"{cause}: {quoted(', '.join(sorted(present)))}")
    if options.columns is None:
        source.note("each record's authors are read as a group; --columns keywords reads those")
    if {"MH", "OT"} <= set(tags):
        source.note("the keywords are the MeSH terms; --columns OT reads the authors' own")
        tags.remove("OT")

    def members(record: dict[str, list[str]]) -> list[str]:
        listed = next((record[tag] for tag in tags if any(record.get(tag, ()))), [])
        texts = (" ".join(decoded(value).split()) for value in listed)
        return [text for text in texts if text and text not in NOBODY]

    def year(record: dict[str, list[str]]) -> str | None:
        dates = " ".join(value for tag in _YEARS for value in record.get(tag, ()))
        return next(iter(re.findall(r"\b\d{4}\b", dates)), None)

    groups = [members(record) for _, record in records]
    spelled = {name: name for group in groups for name in group}
    for name in spelled if decoded is not str and "AUTHOR" in tags else ():  # BibTeX has two orders
        if (turned := " ".join(name.split(", ")[::-1])) != name and turned in spelled:
            spelled[turned] = name
    columns: dict[str, Any] = {field: [[spelled[name] for name in group] for group in groups]}
    columns.setdefault("year", [year(record) for _, record in records])
    for tag in sorted(present.difference(tags, map(str.upper, columns))):
        columns[tag] = ["; ".join(record.get(tag, ())) for _, record in records]
    sheet = Sheet.of(source, columns, [line for line, _ in records])
    choice, roles = options.time, Roles([[0]], lists=True, time=[1])
    roles.time = roles.time if choice.column is None else sheet.find(choice.column, "--time")
    dated = all(sheet[roles.time[0]].cells[list(map(bool, groups))])
    if not (choice.needed or (choice.time == AUTO and dated)):
        roles.leave_time_unused()
    return groups_of(sheet, options, roles)


_TAKES = ("columns", "time")
FORMATS = [
    Format(
        "tagged",
        (".ris", ".nbib", ".ciw"),
        hypergraph=read_tagged,
        opening=rb"(?-i:(?:.*+\n){0,8}?(?:TY {1,2}- \w++ *+\n|PMID- )"
        rb"|\s*+(?:FN\W.*+\nVR\W|PT [A-Z]\n[A-Z]{2} ))",
        takes=_TAKES,
    ),
    Format(
        "bibtex",
        (".bib", ".bibtex"),
        hypergraph=read_bibtex,
        opening=rb"(?:.*+\n){0,40}?[ \t]*+@(?:\w++ *+\{[^\n,]*+,\s*+[\w-]++\s*+=|string *+\{)",
        takes=_TAKES,
    ),
]
