"""The data sets that each bundled model learnt from."""

from shyre.fitted.pretrained import DIRECTED, GENERAL, VARIANTS
from shyre.weights import CONFIDENCE

NOISY = "noisy"

SAMPLED = [
    *("citeseer", "arxiv", "cora", "mag10", "diseasome", "groceries"),
    *("kosarak", "algebra", "got", "chuancai", "NDC-substances"),
]
"""The data sets of whose training halves ``general`` learns from random samples."""


LOGS = ["email-Enron", "email-Eu", "tags-math-sx", "NDC-substances", "got"]
"""The data sets of whose earlier halves ``general`` learns from windows."""


SOURCES: dict[str, list[str]] = {
    GENERAL: list(dict.fromkeys([*SAMPLED, *LOGS])),
    NOISY: [
        *("cora", "directors", "crime", "hosts", "foursquare", "enron", "mag10"),
        *("citeseer", "kosarak", "got"),
    ],
    CONFIDENCE: [],
    DIRECTED: ["enron-mail", "email-Eu-dept1"],
    "coauthorship": ["dblp"],
    "email": ["enron", "email-Eu"],
    "contact": ["pschool", "hschool"],
}
"""Each model's name, and the data sets whose training splits it learnt from.

``noisy`` also saw the ``LOGS``, and ``confidence`` only invented graphs.
"""

SOURCES |= {name: SOURCES[home] for home, names in VARIANTS.items() for name in names}
