"""The limit on the solvers that repair a result where it misses its totals.

It counts work and not time, so a busy machine gives the same result.
"""

from dataclasses import dataclass
from typing import Self

_IN_ANY_GRAPH, _FOR_EACH_EDGE = 10_000_000, 50


@dataclass
class Work:
    """A budget for the solvers, counted in the matrix entries that are passed to them.

    Attributes:
        left: how many entries remain.
        refused: whether a program was left unsolved because too few remained.
    """

    left: float = float("inf")
    refused: bool = False

    @classmethod
    def allowed(cls, factor: float, edges: int) -> Self:
        """Return ``factor`` times the default budget for a graph with this many edges."""
        return cls(factor * (_IN_ANY_GRAPH + _FOR_EACH_EDGE * edges))

    def spend(self, entries: int) -> bool:
        """Deduct ``entries`` and return True, or return False if they are more than is left."""
        if entries > self.left:
            self.refused = True
            return False
        self.left -= entries
        return True
