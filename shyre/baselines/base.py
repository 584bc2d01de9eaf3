"""What every baseline shares: checked inputs, neutral node ids and a time limit."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from shyre.component import Component
from shyre.errors import ShyreError, TimeLimitError
from shyre.hypergraphs import CLIQUE_LIMIT, Graph, Hypergraph, Projection, Sets
from shyre.interop import as_graph, as_hypergraph
from shyre.progress import log, stage
from shyre.weights import CONFIDENCE, MULTIPLICITY


@dataclass(frozen=True)
class Task:
    """One call of a baseline.

    Attributes:
        graph: has at least one edge, and weights only if the baseline uses them.
        train: distinct hyperedges, only if the baseline needs them.
        started: ``time.monotonic()`` at the call.
    """

    name: str
    graph: Graph
    train: Hypergraph | None
    rng: np.random.Generator
    clique_limit: int
    time_limit: float | None
    started: float

    def check_time(self) -> None:
        """Stop if the time is up. Long work calls this about once a second or more."""
        if self.time_limit is not None and time.monotonic() - self.started > self.time_limit:
            raise TimeLimitError(
                f"{self.name} did not finish within its time limit of {self.time_limit:g} s"
            )

    def projection(self, graph: Graph | None = None) -> Projection:
        """Return the task's graph, or ``graph`` if given, with its maximal cliques.

        If there are more than ``clique_limit`` allows, they are sampled.
        """
        projection = Projection.of(graph or self.graph, self.rng, limit=self.clique_limit)
        if projection.sampled:
            which = "graph" if graph is None else "training graph"
            log.info(f"the {which} has too many maximal cliques, so {self.name} uses a sample")
        self.check_time()
        return projection


@dataclass
class Baseline(Component, ABC):
    """A reconstruction method to compare with. A subclass implements :meth:`hyperedges`.

    Attributes:
        time_limit: seconds after which it raises ``TimeLimitError``; None for no limit.
    """

    name: ClassVar[str]
    needs_training: ClassVar[bool] = False
    needs_weights: ClassVar[bool] = False
    uses_any_weights: ClassVar[bool] = False
    takes_arrows: ClassVar[bool] = False

    time_limit: float | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None:
            self.require_number(0, np.inf, "time_limit")
            self.require(self.time_limit > 0, "time_limit", "above 0, or null for no limit")

    @abstractmethod
    def hyperedges(self, task: Task) -> Sets:
        """Return the hyperedges that the method finds, as non-empty sets of ``task.graph``'s ids.

        Isolated nodes are added afterwards.
        """

    def reconstruct(
        self,
        graph: Any,
        train: Any = None,
        *,
        seed: int = 0,
        clique_limit: int = CLIQUE_LIMIT,
    ) -> Hypergraph:
        """Run the baseline on a graph, and return distinct hyperedges over the graph's labels.

        Each isolated node of an undirected graph is one of them.

        The graph and the training hypergraph may be whatever ``predict`` and ``fit`` take.
        """
        started = time.monotonic()
        kind = MULTIPLICITY if self.needs_weights else CONFIDENCE if self.uses_any_weights else None
        projection = getattr(self, "projection", None)
        graph = as_graph(graph, weights=MULTIPLICITY if projection else kind, projection=projection)
        train = None if train is None else as_hypergraph(train)
        self._check_inputs(graph, train, seed)
        weighted = self.needs_weights or self.uses_any_weights
        neutral = (graph if weighted else graph.unweighted()).scrambled()
        parts = [Sets.from_rows(np.flatnonzero((neutral.degrees == 0) & (not graph.ends))[:, None])]
        if graph.n_edges:
            train = train.distinct().scrambled() if train and self.needs_training else None
            rng = np.random.default_rng(seed)
            task = Task(self.name, neutral, train, rng, clique_limit, self.time_limit, started)
            with stage(self.name):
                parts.insert(0, self.hyperedges(task))
            task.check_time()
        return Hypergraph(Sets.concatenate(parts).unique()[0], neutral.labels).over(graph.labels)

    def _check_inputs(self, graph: Graph, train: Hypergraph | None, seed: int) -> None:
        if seed < 0:
            raise ShyreError(f"seed must be at least 0, not {seed}")
        if graph.ends and not self.takes_arrows:
            raise ShyreError(f"{self.name} is for undirected groups; try edges or greedy-split")
        if self.needs_training and train is None:
            raise ShyreError(f"{self.name} learns from a hypergraph: give one with --train")
        if self.needs_training and train is not None and not (train.hyperedges.sizes > 1).any():
            raise ShyreError(f"{self.name} needs a hyperedge of two or more nodes in --train")
        if self.needs_weights and graph.n_edges:
            if graph.multiplicities is None:
                advice = "add --multiplicity (data.multiplicity=true in train.py)"
                raise ShyreError(f"{self.name} needs edge multiplicities: {advice}")
            if (least := graph.multiplicities.min()) < 1:
                raise ShyreError(f"--multiplicity needs weights of at least 1, not {least}")
