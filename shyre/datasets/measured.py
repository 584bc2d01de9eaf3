"""The ``data`` section of a run on a measured graph."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from shyre.datasets.data import Data
from shyre.datasets.sources import Download
from shyre.errors import ShyreError, blamed_on
from shyre.files import read_graph, read_hypergraph
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations import Measurement
from shyre.scoring.near_matches import cut_to
from shyre.weights import CONFIDENCE


@dataclass
class MeasuredData(Data):
    """A graph with confidences, and groups that were found by other means. Each is a file.

    The groups are both the training data and the query; see :mod:`shyre.run.two_sides`.
    """

    graph: str | Download | None = None
    groups: str | Download | None = None

    def _check_task(self) -> None:
        if self.graph is None or self.groups is None:
            raise ShyreError("data=measured needs two files: data.graph=FILE data.groups=FILE")
        plain = Data(self.name, train="", query="")
        for key in ("train", "query"):
            self.require(getattr(self, key) is None, key, "null for a measured graph")
        for key in ("label_fraction", "missing", "false", "known", "node_counts"):
            usual = getattr(plain, key)
            self.require(getattr(self, key) == usual, key, f"{usual} for a measured graph")
        self.require(self.kind == CONFIDENCE, "weights", "confidence for a measured graph")

    def load(self, seed: int) -> tuple[Hypergraph, Hypergraph]:
        path = _path(self.groups)
        whole, graph = read_hypergraph(path, **_layout(self.groups)), self._graph
        with blamed_on(path):
            groups = cut_to(whole, graph)
        return groups, groups

    def graph_of(self, query: Hypergraph, seed: int) -> Graph:
        return self._graph

    def to_learn_from(self, train: Hypergraph) -> list[Measurement]:
        return [Measurement(self._graph, train)]

    @cached_property
    def _graph(self) -> Graph:
        path, columns = _path(self.graph), "1,2,3" if isinstance(self.graph, Download) else None
        return read_graph(path, weights=CONFIDENCE, columns=columns, **_layout(self.graph))


def _layout(file: str | Download | None) -> dict[str, Any]:
    """Published files have no header, so nothing about them needs a guess."""
    return {"header": False} if isinstance(file, Download) else {}


def _path(file: str | Download | None) -> Path:
    return file.paths()[0] if isinstance(file, Download) else Path(str(file)).expanduser()
