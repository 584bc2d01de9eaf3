"""The ``data`` section of a run: which hypergraph to train on, and which to reconstruct."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from shyre import configs
from shyre.component import Component
from shyre.datasets.invented_arrows import directed_domains
from shyre.datasets.others import many_domains
from shyre.datasets.pretraining import LOGS, SAMPLED, SOURCES
from shyre.datasets.sources import Download, Source
from shyre.datasets.split import split, trimmed
from shyre.datasets.timed import earlier_and_later, in_periods, timed_domains
from shyre.datasets.windows import events_of
from shyre.errors import FileError, ShyreError, blamed_on
from shyre.files import read_hypergraph
from shyre.fitted import pretrained
from shyre.fitted.pretrained import GENERAL
from shyre.hypergraphs import Domains, Graph, Hypergraph
from shyre.hypergraphs.ends import DIRECTED, STAR
from shyre.hypergraphs.variations import subsample
from shyre.observations import CandidateSettings, Noise, Observations, Periods
from shyre.observations.noise.corruption import check_rate
from shyre.observations.periods.side_by_side import by_labels
from shyre.weights import CONFIDENCE, FRACTIONAL, MULTIPLICITY, REPEATS, check_node_counts, kind_of

OTHERS = "others"
_MESSAGES = 20_000


def named_source(name: str) -> Source:
    """Build the ``Source`` of the data set ``name`` in ``configs/data``."""
    return configs.build(configs.named("data", name)["source"])


def family_of(name: str) -> str:
    """Return the family of a data set in ``configs/data``. A family is held out as a whole."""
    config = configs.named("data", name)
    return config.get("family") or config["name"]


def general_domains(
    seed: int = 0, without: str | None = None, kind: str | None = None, timed: bool = False
) -> Domains:
    """Return real and invented training domains for a model of any domain, such as ``general``.

    Args:
        without: a family of data sets to leave out.
        kind: the kind of weights that the model is for.
        timed: whether the model is for graphs with times.
    """
    real = [trimmed_training_half(name) for name in SAMPLED if family_of(name) != without]
    logs = [earlier_events(name) for name in LOGS if family_of(name) != without]
    if timed:
        return timed_domains(real, logs, seed)
    return many_domains(real, seed, kind in (REPEATS, FRACTIONAL), logs=logs)


def arrow_domains(seed: int = 0, without: str | None = None) -> Domains:
    """Return the training domains of the bundled model for stars and bicliques.

    Real logs of the family ``without`` are left out.
    """
    names = (name for name in SOURCES[pretrained.DIRECTED] if family_of(name) != without)
    logs = (named_source(name).directed(STAR) for name in names)
    return directed_domains([earlier_and_later(log, _MESSAGES)[0] for log in logs], seed)


@cache
def earlier_events(name: str) -> Hypergraph:
    """Return the earlier half of the events of the data set ``name``, in the order of time."""
    events = events_of(configs.build(configs.named("data", name)["source"]).whole())
    return events.take(np.arange(len(events) // 2))


@cache
def trimmed_training_half(name: str) -> Hypergraph:
    """Return the training half of the data set ``name``, cut to size by :func:`trimmed`."""
    return trimmed(named_source(name).halves()[0]).scrambled()


@dataclass
class Data(Component):
    """The ``data`` section of a run: what to train on, the query, and how its graph is made.

    See ``configs/data/_base.yaml`` for the settings.
    """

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
    family: str | None = None
    known: int = 0
    weights: str | None = None
    node_counts: bool = False
    inputs: dict[str, Any] = field(default_factory=dict, kw_only=True)
    query_inputs: dict[str, Any] = field(default_factory=dict, kw_only=True)
    period: str | float | None = field(default=None, kw_only=True)
    events: int = field(default=30_000, kw_only=True)
    projection: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        self.require_number(0, 1, "label_fraction")
        self.require(self.label_fraction > 0, "label_fraction", "over 0")
        self.require_whole(0, "known")
        self.require_whole(2, "events")
        if self.train == OTHERS and self.label_fraction < 1:
            raise ShyreError("data.label_fraction is for one hypergraph, not for data.train=others")
        check_rate("data.missing", self.missing)
        check_rate("data.false", self.false)
        for flag in ("multiplicity", "repeats", "node_counts"):
            self.require(isinstance(getattr(self, flag), bool), flag, "true or false")
        for key in ("inputs", "query_inputs"):
            self.require(isinstance(getattr(self, key), Mapping), key, "files by keyword")
        self._check_task()

    def _check_task(self) -> None:
        if self.kind == CONFIDENCE:
            raise ShyreError(
                "confidences are measured: use data=measured data.graph=G data.groups=H"
            )
        if self.train == OTHERS and self.directed:
            raise ShyreError("data.train=others is for undirected groups")
        if self.node_counts:
            check_node_counts(self.kind)
        if self.period is not None or self.projection is not None:
            self.preparation()  # refuses what cannot combine with those
        if self.source is None and self.train in (None, OTHERS) and self.query is None:
            raise ShyreError(
                "data=files needs two hypergraphs, or one to split: data.train=FILE data.query=FILE"
            )

    @property
    def kind(self) -> str | None:
        """The kind of weights that ``weights``, ``multiplicity`` or ``repeats`` names, or None."""
        return kind_of(self.weights, self.multiplicity, self.repeats)

    @property
    def directed(self) -> str | None:
        """The name of the projection if it is a directed one, or None."""
        return self.projection if self.projection in DIRECTED else None

    def load(self, seed: int) -> tuple[Hypergraph, Hypergraph]:
        """Return the training hypergraph and the query, each as distinct hyperedges.

        With a ``period``, each has a separate copy of its nodes for each period.
        """
        sides, timed = (self.train, self.query), self.period is not None
        if None not in sides:
            own: tuple[Hypergraph, ...] = ()
        elif self.source:
            own = self._halves(self.source)
        else:
            own, sides = self._split(str(self.query or self.train)), (None, None)
        query = self._distinct(own[1] if sides[1] is None else self._side(str(self.query), 1))
        if self.train == OTHERS and not Path(OTHERS).is_file():
            return general_domains(seed, self.query_family, self.kind, timed), query
        train = self._distinct(own[0] if sides[0] is None else self._side(str(self.train), 0))
        if self.label_fraction < 1:
            rng = np.random.default_rng([seed, 5])
            train = subsample(train.scrambled(), self.label_fraction, rng).compact()
        return train, query

    def _halves(self, source: Source) -> tuple[Hypergraph, ...]:
        if self.directed:
            whole = source.directed(self.directed)
            return split(whole) if whole.times is None else earlier_and_later(whole, self.events)
        if self.period is None:
            return source.halves()
        whole = source.whole() if isinstance(source, Download) else source.halves()[0]
        return earlier_and_later(whole, self.events)

    def _split(self, name: str) -> tuple[Hypergraph, ...]:
        """Split the one file or data set that was given into a training half and a query.

        A named data set has its own split. A file is split by time with a ``period``, and otherwise
        at random.
        """
        if _is_named(name):
            return self._halves(named_source(name))
        whole = self._side(name, 0)
        if self.period is not None:
            return earlier_and_later(whole, self.events)
        if self.inputs or self.query_inputs:
            raise ShyreError("a split renames the nodes, so data.inputs needs data.query too")
        with blamed_on(name):
            return split(whole.scrambled())

    def _side(self, name: str, half: int) -> Hypergraph:
        """Read a file, or the training half (``half=0``) or query (1) of a named data set."""
        if _is_named(name):
            source = named_source(name)
            return (
                source.as_query()
                if half and not (self.period or self.directed)
                else self._halves(source)[half]
            )
        path = Path(name).expanduser()
        if not path.exists():
            raise FileError(name, f"no such file, and no data set ({', '.join(_names())})")
        time = None if self.period is None else True
        hypergraph = read_hypergraph(path, time=time, projection=self.projection)
        if not len(hypergraph):
            raise FileError(name, "has no hyperedges")
        return hypergraph

    def _distinct(self, groups: Hypergraph) -> Hypergraph:
        return groups.distinct() if self.period is None else in_periods(groups, self.period)

    def graph_of(self, query: Hypergraph, seed: int) -> Graph:
        """Return a method's input graph: the query's projection, with any weights and noise."""
        noise = [Noise(self.missing, self.false)]
        observed = Observations(noise, self.kind, self.node_counts, projection=self.projection)
        query = query if self.period is None else by_labels(query)
        return observed.graph_of(query, np.random.default_rng([seed, 9]))

    def preparation(self) -> CandidateSettings:
        """Return the default candidate settings of a model for the graphs of :meth:`graph_of`."""
        spellings = {"weights": self.kind, "node_counts": self.node_counts, "noisy": self.has_noise}
        timed = [] if self.period is None else [Periods(self.period)]
        return CandidateSettings(**spellings, observations=timed, projection=self.projection)  # type: ignore[arg-type]

    def to_learn_from(self, train: Hypergraph) -> Any:
        """Return the training hypergraph in the form that ``Reconstructor.fit`` takes."""
        return train

    def known_of(self, query: Hypergraph, seed: int) -> Hypergraph:
        """Draw the ``known`` hyperedges of the query that a method is given, and not scored on."""
        if self.known >= len(query) > 0:
            raise ShyreError(f"data.known must be under the query's {len(query):,} hyperedges")
        if not self.known:
            return query.take(np.arange(0))
        order = np.random.default_rng([seed, 12]).permutation(len(query))
        return query.scrambled().take(order[: self.known]).over(query.labels)

    @property
    def query_family(self) -> str | None:
        """The family of the query; None for a file."""
        if self.query is None:
            return self.family or self.name
        return family_of(str(self.query)) if _is_named(str(self.query)) else None

    @property
    def seen_by_general(self) -> bool:
        """Whether the bundled ``general`` was trained on the query's family."""
        return self.query_family in {family_of(name) for name in SOURCES[GENERAL]}

    @property
    def has_noise(self) -> bool:
        """Whether the query's graph has missing or false edges."""
        return bool(self.missing or self.false)

    @property
    def as_published(self) -> bool:
        """Whether the task is the paper's own, so that the ``published`` scores are comparable."""
        whole = self.train is self.query is None and self.label_fraction == 1
        plain = self.kind in (None, MULTIPLICITY) and not (self.node_counts or self.inputs)
        return (
            whole and plain and not (self.has_noise or self.known or self.period or self.directed)
        )


@cache
def _names() -> list[str]:
    return [
        option for option in configs.options("data") if "source" in configs.named("data", option)
    ]


def _is_named(name: str) -> bool:
    return name in _names() and not Path(name).is_file()
