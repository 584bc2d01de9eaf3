"""No-break spaces in a table that spaces separate, as text copied from a page has them."""

import re
from dataclasses import replace

from shyre.files.input import Input

_ODD_SPACE = re.compile("\u00a0|\u2007|\u202f|\u3000".encode())


def with_plain_spaces(source: Input, start: int = 0) -> Input:
    """Return the input with unquoted no-break spaces made ordinary ones, if they separate labels.

    They do if at least half of the pieces between them are labels elsewhere, or if no ordinary
    space separates anything. Only the text from byte ``start`` on is changed.
    """
    if source.data.isascii() or not (first := _ODD_SPACE.search(source.data, start)):
        return source
    parts = re.split(rb'("[^"]*")', source.data[start:])
    words = set(b" ".join(parts[::2]).split())
    pieces = [p for word in words if _ODD_SPACE.search(word) for p in _ODD_SPACE.split(word) if p]
    line = source.line_at(first.start())
    if 2 * sum(piece in words for piece in pieces) < len(pieces) and re.search(
        rb"\S[ \t]+\S", source.data
    ):
        source.note(f"no-break spaces, as on line {line}, are kept within labels")
        return source
    if pieces:
        source.note(
            f"no-break spaces, as on line {line}, separate labels; quote a label to keep one"
        )
    parts[::2] = [_ODD_SPACE.sub(b" ", part) for part in parts[::2]]
    return replace(source, data=source.data[:start] + b"".join(parts))
