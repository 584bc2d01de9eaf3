"""Files of whole numbers whose first line counts the rest, as METIS and hMETIS have them."""

import re

from shyre.files import limits
from shyre.files.input import Input, quoted

Line = tuple[int, list[int]]


def numbered_lines(source: Input, format: str) -> tuple[list[int], list[Line]]:
    """Parse a file of whole numbers, skipping ``%`` comments. ``format`` names it in errors.

    Returns:
        The two to four numbers of the first line, and ``(line number, numbers)`` for each later
        line, blank ones included.
    """
    source.check_lines()
    lines: list[Line] = []
    for number, text in enumerate(source.data.removesuffix(b"\n").split(b"\n"), 1):
        if text.lstrip().startswith(b"%") or not (lines or text.strip()):
            continue
        if not re.fullmatch(rb"(?:\s*+\d{1,18}+(?!\d))*+\s*+", text):
            raise source.error(
                f"is not {format}: {quoted(text.decode())} is not whole numbers", number
            )
        lines.append((number, list(map(int, text.split()))))
    if not lines or not 2 <= len(lines[0][1]) <= 4:
        raise source.error(f"is not {format}: it does not start with two counts")
    limits.check_limit(source.path, "a count", min(lines[0][1][:2]), limits.MAX_LINES)
    return lines[0][1], lines[1:]


def exactly(source: Input, lines: list[Line], count: int) -> list[Line]:
    """Return the first ``count`` lines. Raise if there are fewer, or a later one is not blank."""
    if len(lines) < count or any(numbers for _, numbers in lines[count:]):
        filled = sum(bool(numbers) for _, numbers in lines)
        raise source.error(
            f"has {filled:,} lines of numbers where its first line calls for {count:,}"
        )
    return lines[:count]


def node_ids(source: Input, numbers: list[int], nodes: int, line: int) -> list[str]:
    """Return node numbers as text labels, after checking that each is from 1 to ``nodes``."""
    if wrong := [number for number in numbers if not 1 <= number <= nodes]:
        raise source.error(f"the node {wrong[0]} is not in 1 to {nodes:,}", line)
    return list(map(str, numbers))


def first_counts(source: Input) -> tuple[int, int, int] | None:
    """Return the first line's two counts, and the number of later lines that are not comments.

    Return None if the file does not start with such a line.
    """
    found = re.match(
        rb"(?:%.*\n)*+[ \t]*+(\d{1,9})[ \t]++(\d{1,9})(?:[ \t]++[01]{1,3})?[ \t]*+\n", source.data
    )
    if not found:
        return None
    start, data = found.end(), source.data
    lines = data.count(b"\n", start) + (data[-1:] != b"\n") - data.count(b"\n%", start - 1)
    return int(found[1]), int(found[2]), lines
