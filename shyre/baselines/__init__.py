"""The methods that the paper compares with, behind one interface."""

from shyre.baselines.base import Baseline, Task
from shyre.baselines.cliques import CliqueCover, MaxClique, Peeling

BASELINES: dict[str, type[Baseline]] = {
    baseline.name: baseline for baseline in (MaxClique, CliqueCover, Peeling)
}

__all__ = ["BASELINES", "Baseline", "CliqueCover", "MaxClique", "Peeling", "Task"]
