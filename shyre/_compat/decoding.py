"""The earlier arguments of the decoders' parts."""

import time
from types import ModuleType
from typing import Any


def patch_program(module: ModuleType) -> None:
    """``Program.solve`` takes a ``time.monotonic()`` after which no program begins."""
    solve = module.Program.solve

    class Until(module.Work):  # type: ignore[name-defined]
        def __init__(self, deadline: float) -> None:
            super().__init__()
            self.deadline = deadline

        def spend(self, entries: int) -> bool:
            return time.monotonic() <= self.deadline

    def with_deadline(self: Any, deadline: float = float("inf"), **settings: Any) -> Any:
        return solve(self, **({"work": Until(deadline)} | settings))

    module.Program.solve = with_deadline
