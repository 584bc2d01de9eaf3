"""Finding what separates a table's fields."""

import re

from shyre.errors import ShyreError
from shyre.files.input import Input, quoted, suffix_of
from shyre.files.tables.names import surely_names
from shyre.files.tables.table import SPACE

# In order of preference: a label is less likely to hold a tab than a comma or a space.
NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "pipe", SPACE: "space"}
_BY_SUFFIX = {".csv": ",;\t", ".tsv": "\t"}
_LINE = re.compile(rb"(?m)^[ \t]*+[^\s#%].*")
_NAME = re.compile(r"[^,\d]+, [^,\d]+(, [JS]r\.?)?")
_SPACED_NUMBERS = re.compile(r"\d+ +\d+([ \t].*)?|[^\s,;]+ +[^\s,;]+ +\d+,\d+")


def parse_separator(text: str) -> str:
    """Return the character that a value of ``--separator``, such as ``tab``, means."""
    known = {name: mark for mark, name in NAMES.items()} | {"\\t": "\t", "whitespace": SPACE}
    separator = known.get(text.lower(), text)
    if not re.fullmatch(r"[\t -~]", separator) or separator in '"#%':
        choices = ", ".join(NAMES.values())
        raise ShyreError(f"--separator takes one character or one of {choices}, not {quoted(text)}")
    return separator


def given_or_found(source: Input, given: str | None) -> str:
    """Return the separator that ``--separator`` names, or else the one detected in the rows."""
    return find_separator(source, 0) if given is None else parse_separator(given)


def find_separator(source: Input, start: int) -> str:
    """Detect the separator: the one that reveals a known header, or else that most lines have."""
    lines = _sample(source.data, start)
    if len(lines) > 1 and all(line[0] in "([{" and line[-1] in ")]}," for line in lines):
        raise source.error("has its rows in brackets: remove them, or give --separator")
    below_a_title = _sample(source.data[start : start + 4096], 0)[1:6]
    for line in lines[:1] + below_a_title:
        for mark in NAMES:
            cells = [cell for cell in line.split(mark) if cell]
            if mark != SPACE and surely_names(cells[:200]):
                return mark
    lines = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    having = {mark: sum(mark in line for line in lines) for mark in NAMES}
    divided = sum(any(mark in line for mark in NAMES) for line in lines)
    best = max(list(NAMES)[:-1], key=having.__getitem__)
    listed = [part for line in lines if ";" in line for part in line.split(";") if part.strip()]
    if best == "," and 2 * sum(bool(_NAME.fullmatch(part)) for part in listed) > len(listed):
        return ";"  # the commas are within names, and the other lines have one name each
    if not having[best] or 2 * sum(map(bool, map(_SPACED_NUMBERS.fullmatch, lines))) > divided:
        return SPACE if divided or suffix_of(source.path) not in _BY_SUFFIX else ","
    if best == "\t" and all(re.fullmatch(r"[\d.\s-]+", line) for line in lines):
        # Numbers hold no spaces, and real files mix the two; but only tabs can mark an empty cell.
        return best if b"\t\t" in source.data or b"\n\t" in source.data else SPACE
    usual = _BY_SUFFIX.get(suffix_of(source.path), "")
    return best if 2 * having[best] >= divided or best in usual else SPACE


def note_rivals(source: Input, separator: str, start: int) -> None:
    """Log which separator was used, if another one would fit too."""
    lines = [re.sub(r'"[^"]*"', "q", line) for line in _sample(source.data, start)]
    split = str.split if separator == SPACE else lambda line: line.split(separator)
    for mark, name in NAMES.items():
        inside = sum(any(mark in cell.strip() for cell in split(line)) for line in lines)
        expected = mark == SPACE and separator in _BY_SUFFIX.get(suffix_of(source.path), "")
        if inside > (0 if separator == SPACE else len(lines) // 2) and not expected:
            source.note(
                f"fields were split at each {NAMES[separator]}, and a {name} was kept as part of "
                "a field; --separator changes that"
            )
            return


def _sample(data: bytes, start: int) -> list[str]:
    """Return the first lines, and more from all over, since a file may begin with single nodes."""
    lines: list[bytes] = []
    step = (len(data) - start) // 200
    while len(lines) < 300 and (line := _LINE.search(data, start)):
        lines.append(line[0][:2000])
        start = line.end() + (step if len(lines) >= 100 else 0)
    return [text for line in lines if (text := line.decode(errors="ignore").strip())]
