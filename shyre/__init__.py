"""Supervised hypergraph reconstruction: get the groups back from a pairwise graph.

Names load at first use, so ``import shyre`` is instant and brings in no torch.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shyre import _compat
from shyre.errors import ShyreError

if TYPE_CHECKING:
    from shyre.drawing import draw, plot
    from shyre.estimator import Reconstructor, load
    from shyre.files import read_graph, read_hypergraph, write_graph, write_hypergraph
    from shyre.hypergraphs import Graph, Hypergraph
    from shyre.one_call import ask, reconstruct, sample
    from shyre.results.reconstruction import Reconstruction

__version__ = "0.1.0"
__all__ = [
    "Graph",
    "Hypergraph",
    "Reconstruction",
    "Reconstructor",
    "ShyreError",
    "ask",
    "draw",
    "load",
    "plot",
    "read_graph",
    "read_hypergraph",
    "reconstruct",
    "sample",
    "write_graph",
    "write_hypergraph",
]

# A checkout links its top-level folders into this one, but Git on Windows may make no links.
if not Path(__file__).with_name("configs").is_dir():
    __path__.append(str(Path(__file__).parents[1]))
_compat.install()

_HOMES = {
    "Graph": "hypergraphs",
    "Hypergraph": "hypergraphs",
    "Reconstruction": "results.reconstruction",
    "Reconstructor": "estimator",
    "ask": "one_call",
    "draw": "drawing",
    "load": "estimator",
    "plot": "drawing",
    "reconstruct": "one_call",
    "sample": "one_call",
}


def __getattr__(name: str) -> Any:
    if name in _compat.MOVED or name == "transforms":
        return import_module(f"shyre.{name}")
    if name not in __all__:
        raise AttributeError(f"module 'shyre' has no attribute {name!r}")
    return getattr(import_module(f"shyre.{_HOMES.get(name, 'files')}"), name)
