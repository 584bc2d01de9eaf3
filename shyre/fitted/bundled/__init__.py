"""Models that come with shyre. ``python -m shyre.bundled`` trains them anew."""

from os import PathLike, fspath
from pathlib import Path

from shyre.errors import FileError, ShyreError
from shyre.weights import CONFIDENCE, COUNTS, SUMS

GENERAL = "general"
SAMPLED = [
    *("citeseer", "arxiv", "cora", "mag10", "diseasome", "groceries"),
    *("kosarak", "algebra", "got", "chuancai", "NDC-substances"),
]
"""The data sets of whose training halves ``general`` learns from random samples."""

LOGS = ["email-Enron", "email-Eu", "tags-math-sx", "NDC-substances", "got"]
"""The data sets of whose earlier halves ``general`` learns from windows."""

TIMED = ["periods", *(f"periods-{kind}" for kind in COUNTS)]
"""The models for graphs with times. They learn from the same data sets as ``general``."""

SOURCES: dict[str, list[str]] = {
    **{name: list(dict.fromkeys([*SAMPLED, *LOGS])) for name in (GENERAL, *SUMS, *TIMED)},
    CONFIDENCE: [],
    "coauthorship": ["dblp"],
    "email": ["enron", "email-Eu"],
    "contact": ["pschool", "hschool"],
    "noisy": ["cora", "directors", "crime", "hosts", "foursquare", "enron", "mag10"],
    "noisy-multiplicity": SAMPLED,
}
"""Each model's name, and the data sets whose training splits it learnt from.

The model for a kind of weights has that kind's name. That for confidences saw only invented graphs.
"""


def name_for(weights: str | None, noisy: bool = False, timed: bool = False) -> str:
    """The bundled model for graphs with this kind of weights, and perhaps noise or times."""
    name = "-".join(filter(None, ["noisy" * noisy, "periods" * timed, weights])) or GENERAL
    if name not in SOURCES:
        advice = f"train one with `shyre fit --noisy --weights {weights}`, and give it as --model"
        raise ShyreError(f"no bundled model is for noisy graphs with {weights}; {advice}")
    return name


def path_of(name: str) -> Path:
    """Where a bundled model is kept."""
    return Path(__file__).with_name(f"{name}.shyre")


def locate(source: str | PathLike[str]) -> Path:
    """The file of a model that is given by its path or else by a bundled name."""
    if fspath(source) in SOURCES and not Path(source).is_file():
        return path_of(fspath(source))
    if not Path(source).exists():
        raise FileError(source, f"no such file, and no bundled model ({', '.join(SOURCES)})")
    return Path(source)
