"""The methods to compare with, behind one interface."""

from shyre.baselines.arrows import GreedySplit
from shyre.baselines.base import Baseline, Task
from shyre.baselines.cfinder import CFinder
from shyre.baselines.cliques import CliqueCover, Edges, MaxClique, Peeling
from shyre.baselines.cmm import CMM
from shyre.baselines.demon import Demon
from shyre.baselines.mcl import MCL
from shyre.baselines.mdl import BayesianMDL
from shyre.baselines.repair import RepairedCover
from shyre.baselines.sagnn import HyperSAGNN

BASELINES: dict[str, type[Baseline]] = {
    baseline.name: baseline
    for baseline in (
        MaxClique,
        CliqueCover,
        CFinder,
        Demon,
        BayesianMDL,
        HyperSAGNN,
        CMM,
        Peeling,
        RepairedCover,
        MCL,
        Edges,
        GreedySplit,
    )
}

__all__ = [
    "BASELINES",
    "CMM",
    "MCL",
    "Baseline",
    "BayesianMDL",
    "CFinder",
    "CliqueCover",
    "Demon",
    "Edges",
    "GreedySplit",
    "HyperSAGNN",
    "MaxClique",
    "Peeling",
    "RepairedCover",
    "Task",
]
