"""Bibliographies, in which each record's authors or keywords are a group.

RIS, MEDLINE and Web of Science's plain text all put a tag before each value.
"""

import logging
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from shyre.files.format import Format
from shyre.files.formats.member_lists import NOBODY
from shyre.files.input import Input, counted, quoted
from shyre.files.tables.doubts import warn_of_twins
from shyre.files.tables.layout import Options
from shyre.hypergraphs import Hypergraph

Record = tuple[int, dict[str, list[str]]]
"""Its line, and its values by their tags in upper case."""

# Of these tags, the first that a record has is used.
_TAGS = {
    "AUTHORS": ("AUTHOR", "FAU", "AF", "AU", "A1"),
    "KEYWORDS": ("KEYWORDS", "AUTHOR_KEYWORDS", "KEYWORD", "KW", "DE", "MH", "OT"),
}
_YEARS = ("YEAR", "PY", "DP", "Y1", "DATE", "DA", "EA")
_DASHED = re.compile(r"([A-Z][A-Z0-9]{1,3}) {0,2}[-–—](?: (.*)|)")
_SPACED = re.compile(r"([A-Z][A-Z0-9])(?: (.*)|)")
_LISTED = ("AU", "AF", "KW", "CR")  # a line that goes on from these is another value


def read_tagged(source: Input, options: Options) -> Hypergraph:
    """A record starts at ``TY``, ``PMID`` or ``PT``."""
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
        for tag in record.keys() & {"DE", "ID", "KW", "WC", "SC"}:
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
    library, decoder = bibtexparser.parse_string(_text(source)), LatexNodes2Text()
    entries: list[Any] = list(library.entries)
    for block in library.failed_blocks:
        if block.ignore_error_block is None:
            raise source.error("this entry is not valid BibTeX", (block.start_line or 0) + 1)
        for field in getattr(block.ignore_error_block, "fields", ()):
            field.value = re.sub(r'(?s)^[{"](.*)[}"]$', r"\1", field.value)
        entries += [block.ignore_error_block] * hasattr(block.ignore_error_block, "fields")

    def decoded(text: str) -> str:
        if not re.search(r"[\\{~]", text):
            return text
        return decoder.latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", text))

    def values(tag: str, text: str) -> list[str]:
        if tag in ("AUTHOR", "EDITOR"):
            return split_multiple_persons_names(text)
        return text.split(";" if ";" in text else ",")

    records: list[Record] = []
    for entry in sorted(entries, key=lambda entry: entry.start_line):
        fields = {f.key.upper(): values(f.key.upper(), str(f.value)) for f in entry.fields}
        records.append((entry.start_line + 1, fields))
    return _groups(source, records, options, decoded)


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
    groups, years = [], []
    for line, record in records:
        listed = next((record[tag] for tag in tags if any(record.get(tag, ()))), [])
        texts = (" ".join(decoded(value).split()) for value in listed)
        if members := [text for text in texts if text and text not in NOBODY]:
            groups.append(members)
            dates = " ".join(value for tag in _YEARS for value in record.get(tag, ()))
            years.append((line, re.search(r"\b\d{4}\b", dates)))
    if empty := len(records) - len(groups):
        source.note(f"dropped {counted(empty, 'record')} with no {field}")
    found = Hypergraph.of(groups)
    warn_of_twins(source, list(map(str, found.labels)))
    undated = next((line for line, year in years if not year), None)
    if undated and options.time.needed:
        raise source.error("this record has no year", undated)
    if undated or not options.time.time:
        return found
    return replace(found, times=np.array([int(year[0]) for _, year in years if year]))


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
