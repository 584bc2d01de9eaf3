"""Time a function or a whole process, and the yardstick that makes machines comparable."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import networkx as nx

from benchmarks.tables import ROOT
from shyre.datasets import named_source
from shyre.hypergraphs import Graph

_LONG = 30
# A child's peak memory starts from its parent's, so a small process stands between them.
_MEASURE = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
    "print(used.ru_maxrss, used.ru_utime + used.ru_stime)"
)


@dataclass(frozen=True)
class Cost:
    """Of a whole process, and in seconds of its stages."""

    seconds: float
    gigabytes: float
    stages: tuple[float, ...] = ()
    cpu: float = 0.0


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best of some runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def median_cost(run: Callable[[], Cost]) -> Cost:
    """The middle one of three runs, or the only one if it is long."""
    first = run()
    if first.seconds > _LONG:
        return first
    return sorted([first, run(), run()], key=lambda cost: cost.seconds)[1]


def process(*arguments: object, **variables: str) -> Cost:
    """Run Python on the arguments. It keeps its bytecode, as an installed program does."""
    variables["PYTHONDONTWRITEBYTECODE"] = ""
    command = [sys.executable, "-c", _MEASURE, sys.executable, *map(str, arguments)]
    started = time.perf_counter()
    peak, cpu = subprocess.check_output(command, cwd=ROOT, env=os.environ | variables).split()
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - started, int(peak) * unit / 1e9, cpu=float(cpu))


@cache
def query(name: str) -> Graph:
    """The projection of a data set's query."""
    return named_source(name).as_query().project()


def networkx_seconds(name: str) -> float:
    """The time that NetworkX takes to list the query's maximal cliques. On DBLP it is Y."""
    graph = nx.empty_graph(query(name).n_nodes)
    graph.add_edges_from(query(name).edges.tolist())
    return seconds(lambda: list(nx.find_cliques(graph)))
