"""Several observations as one."""

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import Any

import numpy as np

from shyre.component import Component
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.features.base import led_by, with_learnt
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations.base import Nodes, Observation
from shyre.observations.counts import Counts
from shyre.observations.fractional import Fractional
from shyre.observations.measured import Measured
from shyre.observations.node_counts import NodeCounts
from shyre.observations.noise import Noise
from shyre.observations.plain import Plain
from shyre.progress import log
from shyre.sampling import Sampler

_EDGES = {each.kind: each for each in (Plain(), Counts(), Counts(True), Fractional(), Measured())}


class Observations:
    """All that is known of a model's graphs, in a fixed order: the edges first, and noise last.

    Args:
        weights, node_counts, noisy: other spellings of the observations that shyre began with.

    Attributes:
        edges: the one that says what an edge carries.
        lead: the one that makes the training views and reads a query: noise, or else ``edges``.

    >>> list(Observations([Noise(0.1), NodeCounts()], weights="repeats"))
    [Counts(repeats=True), NodeCounts(), Noise(missing=0.1, false=0.0)]
    """

    def __init__(
        self,
        observations: Iterable[Observation] = (),
        weights: str | None = None,
        node_counts: bool = False,
        noisy: bool = False,
    ) -> None:
        given = list(observations)
        spelled = [NodeCounts()] * bool(node_counts) + [Noise()] * bool(noisy)
        given += [each for each in spelled if type(each) not in map(type, given)]
        given += [each for each in [_EDGES[weights]] if each not in given]
        noise = _only([each for each in given if isinstance(each, Noise)])
        own = [each for each in given if isinstance(each, Plain) and each not in (*noise, Plain())]
        self.edges: Plain = (_only(own) or [Plain()])[0]
        self.lead: Plain = (noise or [self.edges])[0]
        self._all = [self.edges, *(each for each in given if not isinstance(each, Plain)), *noise]

    def __iter__(self) -> Iterator[Observation]:
        return iter(self._all)

    def has(self, kind: type[Observation]) -> bool:
        """Whether one is of this class."""
        return any(isinstance(each, kind) for each in self)

    def graph_of(self, hypergraph: Hypergraph, rng: np.random.Generator | None = None) -> Graph:
        """The graph that the user would have of this hypergraph. Noise is drawn from ``rng``."""
        graph = hypergraph.project(weights=self.edges.kind, node_counts=self.has(NodeCounts))
        return reduce(lambda graph, each: each.observe(graph, rng), self, graph)

    def checked(self, graph: Graph) -> Graph:
        """A query in the form that the model takes."""
        return reduce(lambda graph, each: each.checked(graph), self, graph)

    def sampler(self, sampler: Sampler) -> Sampler:
        """The sampler that they need, around the chosen one or in its place."""
        return reduce(lambda sampler, each: each.sampler(sampler), self, sampler)

    def features(self, own: list[Features], node_data: dict[str, np.ndarray]) -> list[Features]:
        """A head's own feature sets, and then those that the observations add."""
        needed = [features for each in self for features in each.features(node_data)]
        return led_by(with_learnt(own, needed), needed)

    def called_for(self, inputs: Mapping[str, Any], source: Any) -> list[Observation]:
        """Those that it lacks, and for which the keywords ``inputs`` or ``source`` hold data."""
        classes = Component._classes.values()
        kinds = {c.KEYWORD: c for c in classes if issubclass(c, Observation) and c.KEYWORD}
        if unknown := inputs.keys() - kinds.keys():
            raise _UnknownKeywordError(f"there is no argument or observation {min(unknown)!r}")
        own = {each.KEYWORD for each in self}
        lacking = {key: c for key, c in kinds.items() if key not in own}
        found = (c.noticed_in(source) if inputs.get(k) is None else c() for k, c in lacking.items())
        return [each for each in found if each is not None]

    def attached(self, nodes: Nodes, inputs: Mapping[str, Any], source: Any) -> Nodes:
        """A graph or hypergraph with the data of the keywords ``inputs``, or of ``source``."""
        for each in self.called_for(inputs, source):
            cause = f"this model was trained without {each.KEYWORD}"
            if inputs.get(str(each.KEYWORD)) is not None:
                raise ShyreError(f"{cause}; leave them out, or train a model with them")
            log.info(f"{cause}, so it ignores those of the graph")
        for each in self:
            nodes = each.attached(nodes, inputs.get(str(each.KEYWORD)), source)
        return nodes


class _UnknownKeywordError(ShyreError, TypeError):
    """As Python raises for any function, but one line where the keyword came from a config."""


def of_weights(kind: str | None) -> Plain:
    """The observation that a kind of weights spells."""
    return _EDGES[kind]


def _only(found: list[Any]) -> list[Any]:
    if len(found) > 1:
        raise ShyreError(f"{found[0]} and {found[1]} cannot combine: choose one of them")
    return found
