"""Numbers in cells: counts, probabilities and times."""

import re

import numpy as np

from shyre.files import limits
from shyre.files.input import Input
from shyre.files.tables.table import Column

_NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)(?:[eE][-+]?[0-9]++)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_ZERO = re.compile(r"[-+]?(?:0++(?:[.,]0*+)?|[.,]0++)(?:[eE][-+]?[0-9]++)?")


def is_number(text: str) -> bool:
    """Return whether ``text`` is a decimal number, with a point or a comma."""
    return _NUMBER.fullmatch(text) is not None


def floats(source: Input, column: Column, what: str) -> np.ndarray:
    """Parse the cells as finite floats. ``what`` names a value in errors, such as ``"weight"``."""
    cells, texts = column.numbered()
    column.refuse(source, column.cells == 0, f"the {what} is missing")
    values = np.array([float(t.replace(",", ".")) if is_number(t) else np.nan for t in texts])
    column.refuse(source, ~np.isfinite(values)[cells], f"the {what} {{}} is not a number")
    if any("," in text for text in texts):
        cause = f"the {what} {{}} may have a thousands separator; write the numbers without any"
        column.refuse(source, _may_be_grouped(texts)[cells], cause)
    return values[cells]


def _may_be_grouped(texts: list[str]) -> np.ndarray:
    """Return a mask of the texts, such as ``1,200``, whose mark may be a thousands separator.

    A text is not flagged if the numbers as a whole show its mark to be the decimal one.
    """
    grouped = np.array([_GROUPED.fullmatch(text) is not None for text in texts], bool)
    plain = [text for text, unclear in zip(texts, grouped, strict=True) if not unclear]
    commas = np.array(["," in text for text in texts], bool)
    decimal_comma = any("," in text for text in plain) or (commas.all() and not plain)
    return grouped & (commas != decimal_comma)


def are_zero(column: Column) -> np.ndarray:
    """Return a mask of the cells that are the number 0."""
    cells, texts = column.numbered()
    return np.array([_ZERO.fullmatch(text) is not None for text in texts], bool)[cells]


def integers(source: Input, column: Column, what: str) -> np.ndarray:
    """Parse the cells as exact 64-bit integers."""
    cells, texts = column.numbered()
    whole = re.compile(r"[-+]?[0-9]{1,19}").fullmatch
    bad = np.array([not whole(text) or abs(int(text)) >> 63 > 0 for text in texts], bool)
    column.refuse(source, bad[cells], f"the {what} {{}} is not a 64-bit whole number")
    return np.array(list(map(int, texts)), np.int64)[cells]


def times(source: Input, column: Column) -> np.ndarray:
    """Parse the cells as integers if they all are, or else as floats, which lose nanoseconds."""
    whole = all(text.lstrip("+-").isdecimal() for text in column.distinct())
    return (integers if whole else floats)(source, column, "time")


def counts(source: Input, column: Column, what: str, advice: str = "") -> np.ndarray:
    """Parse the cells as whole numbers from 1. ``advice`` ends the error about one that is not."""
    values = floats(source, column, what)
    cells, texts = column.numbered()
    grouped = np.array([_GROUPED.fullmatch(text) is not None for text in texts], bool)
    # Where every number has decimals, 2.000 is 2.
    unclear = grouped[cells] & any(map(str.isdecimal, texts))
    faults = {
        "is negative": values < 0,
        "is zero": values == 0,
        "is a fraction": ~grouped[cells] & (values % 1 != 0),
        "is a fraction or has a thousands separator": values % 1 != 0,
        "may have a thousands separator": unclear,
        f"is over the limit of {limits.MAX_COUNT:,}": values > limits.MAX_COUNT,
    }
    for fault, bad in faults.items():
        cause = f"the {what} {{}} {fault}, but must be a plain whole number from 1{advice}"
        column.refuse(source, bad, cause)
    return values.astype(np.int64)
