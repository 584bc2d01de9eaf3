"""The ``data`` section of a run: which hypergraph to train on, and which to reconstruct."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from shyre import configs
from shyre.component import Component
from shyre.datasets.sources import Source
from shyre.errors import FileError, ShyreError
from shyre.files import read_hypergraph
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.noise import check_rate, with_noise
from shyre.hypergraphs.variations import subsample


def named_source(name: str) -> Source:
    """The source of a data set in ``configs/data``."""
    return configs.build(configs.named("data", name)["source"])


@dataclass
class Data(Component):
    """See ``configs/data/_base.yaml`` for the settings."""

    name: str
    source: Source | None = None
    train: str | None = None
    query: str | None = None
    budget: int | None = None
    label_fraction: float = 1.0
    multiplicity: bool = False
    repeats: bool = False
    published: dict[str, float] = field(default_factory=dict)
    missing: float = 0.0
    false: float = 0.0

    def __post_init__(self) -> None:
        self.require_number(0, 1, "label_fraction")
        self.require(self.label_fraction > 0, "label_fraction", "over 0")
        check_rate("data.missing", self.missing)
        check_rate("data.false", self.false)
        for flag in ("multiplicity", "repeats"):
            self.require(isinstance(getattr(self, flag), bool), flag, "true or false")
        if self.source is None and (self.train is None or self.query is None):
            raise ShyreError("data=files needs two hypergraphs: data.train=FILE data.query=FILE")

    def load(self, seed: int) -> tuple[Hypergraph, Hypergraph]:
        """The distinct hyperedges to train on, and those of the query."""
        replaced = self.train is not None and self.query is not None
        own = list(self.source.halves()) if self.source and not replaced else []
        train = own[0] if self.train is None else _hypergraph(str(self.train), query=False)
        query = own[1] if self.query is None else _hypergraph(str(self.query), query=True)
        train = train.distinct()
        if self.label_fraction < 1:
            rng = np.random.default_rng([seed, 5])
            train = subsample(train.scrambled(), self.label_fraction, rng).compact()
        return train, query.distinct()

    def graph_of(self, query: Hypergraph, seed: int) -> Graph:
        """What a method is given of the query: its projection, with weights and noise as set."""
        graph = query.project(self.multiplicity, self.repeats)
        return with_noise(graph, self.missing, self.false, np.random.default_rng([seed, 9]))

    @property
    def has_noise(self) -> bool:
        """Whether the query's graph has missing or false edges."""
        return bool(self.missing or self.false)

    @property
    def as_published(self) -> bool:
        """Whether ``published`` is about this very task."""
        whole = self.train is self.query is None and self.label_fraction == 1
        return whole and not (self.repeats or self.has_noise)


def _hypergraph(name: str, query: bool) -> Hypergraph:
    known = [option for option in configs.options("data") if option != "files"]
    path = Path(name).expanduser()
    if name in known and not path.is_file():
        return named_source(name).as_query() if query else named_source(name).halves()[0]
    if not path.exists():
        raise FileError(name, f"no such file, and no data set ({', '.join(known)})")
    hypergraph = read_hypergraph(path)
    if not len(hypergraph):
        raise FileError(name, "has no hyperedges")
    return hypergraph
