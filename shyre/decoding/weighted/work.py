"""The limit on mending. It counts work and not time, so a busy machine gives the same result."""

from dataclasses import dataclass
from typing import Self

_IN_ANY_GRAPH, _FOR_EACH_EDGE = 10_000_000, 50


@dataclass
class Work:
    """How many more entries of matrices may go to a solver.

    Attributes:
        refused: whether a program was left unsolved for want of them.
    """

    left: float = float("inf")
    refused: bool = False

    @classmethod
    def allowed(cls, factor: float, edges: int) -> Self:
        """This many times the default for a graph of that size."""
        return cls(factor * (_IN_ANY_GRAPH + _FOR_EACH_EDGE * edges))

    def spend(self, entries: int) -> bool:
        """Take them and return True, or return False if they are more than is left."""
        if entries > self.left:
            self.refused = True
            return False
        self.left -= entries
        return True
