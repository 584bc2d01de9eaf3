"""Opening, decompressing and decoding input files. All text becomes UTF-8 with line feeds."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any

from shyre.errors import FileError, ShyreError
from shyre.files import limits
from shyre.progress import log
from shyre.system.atomic import PathLike, file_errors

_PACKED = {
    "gzip": (rb"\x1f\x8b", gzip),
    "bzip2": (rb"BZh\d1AY&SY", bz2),
    "xz": (rb"\xfd7zXZ\x00", lzma),
}


@dataclass(frozen=True)
class Input:
    """A file's content, with methods for the errors, warnings and notes that name the file.

    Attributes:
        quiet: whether it logs nothing.
        columns: the values by column, in place of ``data``, if the file names its own columns.
        beside: other files of the same archive that belong to it, by what they hold.
        separator: what is between the fields, if shyre made this text of a workbook or a folder.
    """

    path: PathLike
    data: bytes
    quiet: bool = False
    columns: Mapping[str, Any] | None = None
    beside: Mapping[str, "Input"] = field(default_factory=dict)
    separator: str | None = None

    def error(self, cause: str, line: int | None = None) -> FileError:
        if line and self.columns is not None:
            return FileError(f"{self.path}, row {line}", cause)
        return FileError(self.path, cause, line or None)  # 0 stands for an unknown line

    def note(self, message: str) -> None:
        if not self.quiet:
            log.info("%s: %s", self.path, message)

    def warn(self, message: str) -> None:
        if not self.quiet:
            log.warning("%s: %s", self.path, message)

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def lines(self) -> Iterator[tuple[int, str]]:
        """Return each line's number, from 1, and its text. The limits on lines are applied."""
        self.check_lines()
        return enumerate(self.data.decode().split("\n"), 1)

    def filled_lines(self) -> Iterator[tuple[int, str]]:
        """Return the lines that are not blank, numbered as by :meth:`lines` and stripped."""
        return ((number, text) for number, line in self.lines() if (text := line.strip()))

    def check_lines(self) -> None:
        """Apply the limits on lines, for the formats that are made of them."""
        data, start, longest = self.data, 0, limits.MAX_LINE_BYTES
        limits.check_limit(self.path, "the number of lines", data.count(b"\n"), limits.MAX_LINES)
        while len(data) - start > longest:
            end = data.rfind(b"\n", start, start + longest + 1)
            if end < 0:
                what = f"the length of line {self.line_at(start)} in bytes"
                limits.check_limit(self.path, what, longest + 1, longest)
            start = end + 1


def suffix_of(path: PathLike) -> str:
    """Return a path's extension in lower case, ignoring any ``.gz``, ``.bz2`` or ``.xz``."""
    return Path(re.sub(r"\.(gz|bz2|xz)$", "", Path(path).name.lower()) or "_").suffix


def quoted(text: object) -> str:
    """Return the ``repr`` of a value, cut to 60 characters, for use in a message."""
    literal = repr(text)
    return literal if len(literal) <= 60 else f"{literal[:57]}..."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def open_input(path: PathLike, encoding: str | None = None, quiet: bool = False) -> Input:
    """Read a text file, compressed or not, in any usual encoding."""
    return as_text(Input(path, read_file(path), quiet), encoding)


def as_text(source: Input, encoding: str | None) -> Input:
    """Return the input with its bytes as UTF-8, and with a line feed at the end of each line."""
    data = _to_utf8(source, encoding).removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Files joined end to end keep their marks, and old Windows programs end a file with Ctrl-Z.
    data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n") if b"\xef" in data else data
    data = data.removesuffix(b"\x1a")
    # Text copied from a web page or a README often keeps its code fence.
    if (fence := re.match(rb"```\w*(?=\n)", data)) and data.rstrip().endswith(b"\n```"):
        data = data.rstrip()[fence.end() : -3]
    source = replace(source, data=data)
    if (offset := data.find(b"\0")) >= 0:
        cause = "holds a NUL byte, so it is not text, or needs --encoding"
        raise source.error(cause, source.line_at(offset))
    if not data or data.isspace():
        raise source.error("is empty")
    return source


def read_file(path: PathLike) -> bytes:
    """Return a file's bytes, decompressed if they are gzip, bzip2 or xz."""
    with file_errors(path, "read"), Path(path).open("rb") as file:
        size = Path(path).stat().st_size
        limits.check_limit(path, "the size in bytes", size, limits.MAX_FILE_BYTES)
        return unpacked(path, io.BytesIO(file.read()) if size else file, "the size in bytes")


def unpacked(path: PathLike, stream: IO[bytes], what: str = "the unpacked size in bytes") -> bytes:
    """Return a stream's bytes, decompressed if they are gzip, bzip2 or xz.

    A stream over the size limit is refused, and ``what`` names its size in that error.
    """
    data = _within_limit(path, stream, what)
    for name, (opening, library) in _PACKED.items():
        if re.match(opening, data):
            try:
                stream = library.open(io.BytesIO(data))
                return _within_limit(path, stream, "the unpacked size in bytes")
            except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
                raise FileError(path, f"is a damaged or cut-off {name} file") from error
    return data


def _within_limit(path: PathLike, stream: IO[bytes], what: str) -> bytes:
    if type(stream) is io.BytesIO:  # a whole file, whose size is checked already
        return stream.getvalue()
    content = io.BytesIO()
    while content.write(stream.read(1 << 22)):
        limits.check_limit(path, what, content.tell(), limits.MAX_FILE_BYTES)
    return content.getvalue()


def _to_utf8(source: Input, encoding: str | None) -> bytes:
    data = source.data
    if encoding is None and data.isascii() and b"\0" not in data:
        return data
    import chardet  # it loads slowly, and ASCII needs no decoding

    rare = ("utf-7", "hz", "cp437")
    found = (
        encoding or chardet.detect(data, max_bytes=len(data), exclude_encodings=rare)["encoding"]
    )
    try:
        text = data.decode(found or "utf-8")
    except LookupError:
        raise ShyreError(f"{source.path}: unknown --encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        cause = f"is not valid {found or 'utf-8'} text; name its encoding with --encoding"
        raise source.error(cause, source.line_at(getattr(error, "start", 0))) from None
    stated = encoding or re.match(rb"<\?xml[^>]*encoding=", data)
    if found and not stated and not found.lower().startswith(("utf", "ascii")):
        source.warn(f"is not UTF-8, and was read as {found}; if labels look wrong, use --encoding")
    return text.encode()
