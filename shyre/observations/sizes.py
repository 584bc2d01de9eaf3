"""A limit on the number of members of a group."""

import re
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from shyre.contracts import Evidence
from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.projection import Rule
from shyre.progress import log


@dataclass
class Sizes(Evidence):
    """Bounds on the size of a group: at least ``least`` members, and at most ``most``.

    Any model takes them, without being trained for them.

    >>> Sizes.asked("2-5"), Sizes.asked("3-"), Sizes.asked((None, 5))
    (Sizes(least=2, most=5), Sizes(least=3, most=None), Sizes(least=1, most=5))
    """

    KEYWORD = "sizes"
    LEARNT = False

    least: int = 1
    most: int | None = None

    def __post_init__(self) -> None:
        self.require_whole(1, "least")
        if self.most is not None:
            self.require_whole(self.least, "most")

    @classmethod
    def asked(cls, given: Any, **options: Any) -> Self:
        """Parse text such as ``"2-5"``, ``"3-"`` or ``"-5"``, or one number, or a pair."""
        ends = given if isinstance(given, list | tuple) else [given]
        text = "-".join("" if end is None else str(end) for end in ends)
        if found := re.fullmatch(r"\s*(\d{0,9})\s*(?:[-–]\s*(\d{0,9})\s*)?", text):
            least, most = found[1], found[1] if found[2] is None else found[2]
            if (least or most) and 1 <= int(least or 1) <= int(most or least):
                return cls(int(least or 1), int(most) if most else None)
        raise ShyreError(
            f"--sizes is the least and the most members, as in 2-5, 3- or -5, not {given!r}"
        )

    def rules(self) -> dict[str, Rule]:
        return {self._flag: self.allows}

    def allows(self, graph: Graph, sets: Sets) -> np.ndarray:
        """Return whether each set's number of members is within the bounds."""
        sizes = graph.member_counts(sets)
        return (sizes >= self.least) & (sizes <= (self.most or np.inf))

    def only_fit(self, graph: Graph, found: Hypergraph) -> None:
        """Warn of the edges that no group of such a size can cover."""
        bare = (graph.common_neighbours + 2 < self.least) & (graph.ends is None) | (self.most == 1)
        if bare.any():
            log.warning(
                f"{self._flag} leaves no possible group for {bare.sum():,} of the "
                f"{graph.n_edges:,} edges, such as {graph.edge_name(bare.argmax())}"
            )

    @property
    def _flag(self) -> str:
        return f"--sizes {self.least}-{self.most or ''}"
