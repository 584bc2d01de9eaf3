"""Rewriting other dialects of text tables so that they split as CSV does. Rows keep their lines."""

import re
from dataclasses import replace
from itertools import islice, pairwise

from shyre.errors import FileError
from shyre.files.input import Input, counted
from shyre.files.tables.names import list_column, maybe_names
from shyre.files.tables.separators import given_or_found
from shyre.files.tables.table import SPACE

INITIALS = re.compile(r"(?:[^\W\d_a-z]\.[- ]*)+|[JS]r\.?|II+|IV")
"""What follows a comma within a person's name."""

_SAMPLE = 1 << 16
_LINE = re.compile(rb"(?m)^.*\S.*")
_HASHTAG = rb"#[^\s#,;|\"!-/:-@]"
_BETWEEN = rb"[\s,;|]"
_CSV_CELL, _ESCAPED_CELL = (
    re.compile(rb'(?<![^\s,;|])"(?:%s)*+"(?![^\s,;|])' % inside)
    for inside in (rb'[^"]|""', rb'[^"\\]|\\.')
)


def in_plain_dialect(source: Input, separator: str | None) -> Input:
    """Return the input with its quirks, such as R's quoting, rewritten for the CSV splitter.

    A rewrite that is a guess is logged.
    """
    for rewrite in (
        _escaped_quotes,
        _bare_quotes,
        _hashtags,
        _header_comment,
        _missing_values,
        _initials,
    ):
        try:
            source = replace(source, data=rewrite(source, separator))
        except FileError:  # its reader says what is wrong
            break
    return source


def _lines(source: Input) -> list[bytes]:
    return _LINE.findall(source.data[:_SAMPLE])


def _escaped_quotes(source: Input, _separator: str | None) -> bytes:
    """Return the text with R's backslash-escaped quotes doubled, as CSV has them."""
    if b'"' not in source.data or b'\\"' not in source.data:  # one byte is found much sooner
        return source.data
    lines = [line for line in source.data.split(b"\n") if b'\\"' in line]
    as_csv, as_r = (
        all(b'"' not in c.sub(b"", line) for line in lines) for c in (_CSV_CELL, _ESCAPED_CELL)
    )
    return source.data.replace(b'\\"', b'""') if as_r and not as_csv else source.data


def _bare_quotes(source: Input, _separator: str | None) -> bytes:
    """Return tab-separated text with quotes escaped in the cells that merely begin with one.

    Many programs quote nothing between tabs, so the quote that opens a title is part of its text.
    """
    if b'"' not in source.data or b'\t"' not in source.data:
        return source.data
    cells, tabs = (
        re.compile(rb'(?<![^\t\n])"[^\t\n]*+'),
        [line.count(b"\t") for line in _lines(source)[:-1]],
    )
    ended = all(
        line.endswith(b"\t") for line in _lines(source)[1:-1]
    )  # as Web of Science's rows are
    even = len(tabs) > 1 < tabs[0] and set(tabs[1:]) <= {
        tabs[0],
        tabs[0] + ended,
    }  # so no cell holds a tab
    if not even or all(_CSV_CELL.fullmatch(cell.rstrip()) for cell in cells.findall(source.data)):
        return source.data
    return cells.sub(lambda cell: b'"%s"' % cell[0].replace(b'"', b'""'), source.data)


def _hashtags(source: Input, separator: str | None) -> bytes:
    """Return the text with each leading ``#word`` quoted, if those are labels and not comments.

    They are taken for labels if nearly all lines start so, or if hashtags occur within rows too.
    """
    if b"#" not in source.data or not re.search(rb"(?m)^[ \t]*+" + _HASHTAG, source.data):
        return source.data
    lines = [line.strip() for line in _lines(source) if not re.match(rb"\s*+(%|#+(\s|$))", line)]
    starting = sum(bool(re.match(_HASHTAG, line)) for line in lines)
    within = sum(bool(re.search(_BETWEEN + _HASHTAG, line)) for line in lines)
    numeric = any(re.fullmatch(rb"\d[\d\s,;|.-]*", line) for line in lines)
    if numeric or not (10 * within >= len(lines) or (starting > 2 and starting >= len(lines) - 1)):
        return source.data
    bare = re.sub(rb"(?m)^([ \t]*+)#(?=[^\s#])", rb"\1x", source.data[:_SAMPLE])
    mark = given_or_found(replace(source, data=bare), separator).encode()
    ends = rb"\s" if mark == SPACE.encode() else re.escape(mark) + rb"\n"
    label = rb"(?m)^[ \t]*+(?=%s)([^%s\"]*[^%s\"\s])" % (_HASHTAG, ends, ends)
    data, count = re.subn(label, rb'"\1"', source.data)
    source.note(
        f"read {counted(count, 'line')} starting with a hashtag as data; a comment needs a space "
        "after its #"
    )
    return data


def _header_comment(source: Input, _separator: str | None) -> bytes:
    """Return the text with an early comment such as ``#id, name, members`` made its header.

    This applies only if one of the names is that of a column of member lists.
    """
    lines = list(islice(_LINE.finditer(source.data, 0, _SAMPLE), 8))
    for line, below in pairwise(lines):
        mark = max(b"\t", b",", b";", key=line[0].count)
        names = line[0][1:].decode(errors="ignore").split(mark.decode())
        comment = line[0][:1] == b"#" and below[0][:1] != b"#"
        fits = comment and 1 < len(names) <= below[0].count(mark) + 1
        if fits and list_column(names) is not None and not maybe_names(names):
            return source.data[: line.start()] + source.data[line.start() + 1 :]
    return source.data


def _missing_values(source: Input, separator: str | None) -> bytes:
    """Return the text with each bare ``NA`` emptied, if all other text is quoted, as R does it."""
    if source.data[:1] != b'"' or b"NA" not in source.data:
        return source.data
    parts = re.split(rb'("[^"]*+")', source.data)
    words = set(re.findall(rb"[^\s,;|\d.+-]+", b" ".join(parts[::2])))
    other_words = words - {b"NA", b"e", b"TRUE", b"FALSE"}
    if b"NA" not in words or other_words or len(parts) < 2 * len(_lines(source)):
        return source.data
    parts[::2] = [part.replace(b"NA", b'""') for part in parts[::2]]
    source.note("NA without quotes is read as no value")
    return b"".join(parts)


def _initials(source: Input, separator: str | None) -> bytes:
    """Return lines such as ``Smith, J., Lee, K.`` with semicolons between the names.

    In such lines every other comma is part of a name. Other text is returned unchanged.
    """
    sample = source.data[:_SAMPLE].decode(errors="ignore")
    if separator is not None or ", " not in sample or re.search(r'[;|"\t]', sample):
        return source.data
    pieces = re.split(r"\s*[,\n]\s*", sample.strip())
    if 5 * sum("." in p and bool(INITIALS.fullmatch(p)) for p in pieces) < 2 * len(pieces):
        return source.data
    source.note("commas before initials are kept as part of a name; --separator changes that")
    lines = source.data.decode().split("\n")
    return "\n".join("".join(f"{name};" for name in split_names(line)) for line in lines).encode()


def split_names(text: str) -> list[str]:
    """Split a list of names at its commas, except those before initials.

    >>> split_names("Lee, K., Ruiz, J.-M., Jr., Ito")
    ['Lee, K.', 'Ruiz, J.-M., Jr.', 'Ito']
    """
    names: list[str] = []
    for piece in filter(None, map(str.strip, text.split(","))):
        if names and INITIALS.fullmatch(piece):
            names[-1] += f", {piece}"
        else:
            names.append(piece)
    return names
