"""Results as aligned lines or JSON. The user's text never reaches a terminal as control codes."""

import json
import logging
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any, TextIO

from shyre.progress import filtered
from shyre.system.atomic import STDOUT

_WORDS = {
    "3plus": "of three or more",
    "error_1": "Error I",
    "error_2": "Error II",
    "f1": "F1",
    "jaccard": "Jaccard",
    "mmr": "MMR",
}


def printable(text: str) -> str:
    """Return ``text`` on one line, with each unprintable character written as an escape.

    >>> print(printable("café" + chr(27) + "[2J"))
    café\\x1b[2J
    """
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def notes_through(reword: Callable[[str], str]) -> AbstractContextManager[None]:
    """Return a context that passes each log message through ``reword``, and drops empty results."""

    def rewrite(record: logging.LogRecord) -> bool:
        record.msg, record.args = reword(record.getMessage()), None
        return bool(record.msg)

    return filtered(rewrite)


def print_facts(facts: Mapping[str, Any], as_json: bool = False, to: TextIO | None = None) -> None:
    """Print ``facts`` as aligned lines of name and value, skipping None, or as one JSON object."""
    if as_json:
        return print(json.dumps(facts, indent=2), file=to)
    rows = [(_name(key), _text(value)) for key, value in facts.items() if value is not None]
    width = max(len(name) for name, _ in rows)
    for name, text in rows:
        print(printable(f"{name:<{width}}  {text}"), file=to)


def print_written(facts: Mapping[str, Any], output: Path, as_json: bool = False) -> None:
    """Print facts about an output file, to standard error if the file is standard output."""
    piped = output == STDOUT
    with suppress(OSError, AttributeError):
        piped |= os.path.samestat(output.stat(), os.fstat(sys.stdout.fileno()))
    stream = sys.stderr if piped else sys.stdout
    print_facts({**facts, "written_to": str(output)}, as_json, to=stream)


def _name(key: str) -> str:
    for word, spelled in _WORDS.items():
        key = key.replace(word, spelled)
    return key.replace("_", " ")


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, tuple):
        return " to ".join(map(_text, value))
    return f"{value:.4f}" if isinstance(value, float) else str(value)
