"""From a path to UTF-8 with plain line ends: the one place that opens and decodes input."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from shyre.errors import FileError, ShyreError
from shyre.files import limits
from shyre.progress import log
from shyre.system.atomic import PathLike, file_errors

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook: save the sheet as CSV",
    b"\xfd7zXZ\x00": "compressed with xz: unpack it, or use gzip",
    b"BZh91AY&SY": "compressed with bzip2: unpack it, or use gzip",
}


@dataclass(frozen=True)
class Input:
    """A file's content, and the way to tell the user about it. A ``quiet`` one logs nothing."""

    path: PathLike
    data: bytes
    quiet: bool = False

    def error(self, cause: str, line: int | None = None) -> FileError:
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
    """The extension in lower case, less any ``.gz``."""
    return Path(Path(path).name.lower().removesuffix(".gz") or "_").suffix


def quoted(text: object) -> str:
    """The user's text, short and on one line, for a message."""
    literal = repr(text)
    return literal if len(literal) <= 60 else f"{literal[:57]}..."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def open_input(path: PathLike, encoding: str | None = None, quiet: bool = False) -> Input:
    """Read a text file, gzipped or not, in any usual encoding."""
    source = Input(path, _read(path), quiet)
    for magic, what in _NOT_TEXT.items():
        if source.data.startswith(magic):
            raise source.error(f"is {what}")
    data = _to_utf8(source, encoding).removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Files joined end to end keep their marks, and old Windows programs end a file with Ctrl-Z.
    data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n").removesuffix(b"\x1a")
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


def _read(path: PathLike) -> bytes:
    limit, content = limits.MAX_FILE_BYTES, io.BytesIO()
    with file_errors(path, "read"), Path(path).open("rb") as file:
        limits.check_limit(path, "the size in bytes", Path(path).stat().st_size, limit)
        packed = file.peek(2)[:2] == b"\x1f\x8b"
        stream = gzip.GzipFile(fileobj=file) if packed else file
        what = "the unpacked size in bytes" if packed else "the size in bytes"
        try:
            while content.write(stream.read(1 << 22)):
                limits.check_limit(path, what, content.tell(), limit)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise FileError(path, "is a damaged or cut-off gzip file") from error
    return content.getvalue()


def _to_utf8(source: Input, encoding: str | None) -> bytes:
    data = source.data
    encoding = encoding or _marked_encoding(data)
    if encoding is None and data.isascii():
        return data
    try:
        return data.decode(encoding or "utf-8").encode()
    except LookupError:
        raise ShyreError(f"{source.path}: unknown --encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        # Valid UTF-8 is rarely there by chance, so a file with some of it is damaged or mixed.
        lenient = data[: 1 << 20].decode(errors="replace")
        bad = lenient.count("\ufffd")
        good = len(lenient) - len(lenient.encode("ascii", "ignore")) - bad
        guess = None if encoding or good >= max(bad, 1) else _legacy_encoding(data)
        if guess is None:
            cause = f"is not valid {encoding or 'utf-8'} text; name its encoding with --encoding"
            raise source.error(cause, source.line_at(getattr(error, "start", 0))) from None
    source.warn(f"is not UTF-8, and was read as {guess}; if labels look wrong, use --encoding")
    return _to_utf8(source, guess)


def _marked_encoding(data: bytes) -> str | None:
    """What a byte-order mark, the NULs of UTF-16, or an XML declaration says."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(data[:4096]) // 16):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,40})", data)
    # A declaration that can be read as ASCII is wrong if it says UTF-16.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _legacy_encoding(data: bytes) -> str | None:
    if b"\0" in data:
        return None
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = data[start : start + (1 << 16)]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    high = b"".join(runs)
    if len(high) <= 1.5 * len(runs):
        # Lone accents among ASCII: too little for a detector, which then picks rare code pages.
        def small_letters(encoding: str) -> int:
            return len(re.findall("[ß-öø-ü]", high.decode(encoding, "ignore")))

        return max(("cp1252", "mac_roman", "cp850"), key=small_letters)
    from charset_normalizer import from_bytes

    best = from_bytes(sample[: sample.rfind(b"\n") + 1] or sample).best()
    return best.encoding if best else None
