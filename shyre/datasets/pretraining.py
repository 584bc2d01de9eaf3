"""The data sets that each bundled model learnt from."""

from shyre.fitted.pretrained import DIRECTED, GENERAL
from shyre.weights import CONFIDENCE, COUNTS, SUMS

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
    DIRECTED: ["enron-mail", "email-Eu-dept1"],
    "coauthorship": ["dblp"],
    "email": ["enron", "email-Eu"],
    "contact": ["pschool", "hschool"],
    "noisy": ["cora", "directors", "crime", "hosts", "foursquare", "enron", "mag10"],
    "noisy-multiplicity": SAMPLED,
}
"""Each model's name, and the data sets whose training splits it learnt from.

The model for a kind of weights has that kind's name. That for confidences saw only invented graphs.
"""
