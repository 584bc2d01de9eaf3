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
from shyre.hypergraphs.times import is_off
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
    """All that is known of a model's graphs, in a fixed order: the edges first, and the lead last.

    Args:
        weights, node_counts, noisy: other spellings of the observations that shyre began with.

    Attributes:
        edges: the one that says what an edge carries.
        lead: the one that makes the training views and reads a query. It is ``Noise`` or
            ``Periods``, or else ``edges``.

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
        outer = _only([each for each in given if isinstance(each, Plain) and each.WRAPS])
        own = [each for each in given if isinstance(each, Plain) and each not in (*outer, Plain())]
        self.edges: Plain = (_only(own) or [Plain()])[0]
        self.lead: Plain = (outer or [self.edges])[0]
        self._all = [self.edges, *(each for each in given if not isinstance(each, Plain)), *outer]

    def __iter__(self) -> Iterator[Observation]:
        return iter(self._all)

    def has(self, kind: type[Observation]) -> bool:
        """Whether one is of this class."""
        return any(isinstance(each, kind) for each in self)

    def graph_of(self, hypergraph: Hypergraph, rng: np.random.Generator | None = None) -> Graph:
        """The graph that the user would have of this hypergraph. Noise is drawn from ``rng``."""

        def project(groups: Hypergraph) -> Graph:
            graph = groups.project(weights=self.edges.kind, node_counts=self.has(NodeCounts))
            return reduce(lambda graph, each: each.observe(graph, rng), self, graph)

        return self.lead.graph_of(hypergraph, project)

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        """Warn if a result misses the weights. Else say if no other fits them, if that is known."""
        return (
            self.edges.only_fit(graph, found)
            if self.lead.EXACT and not graph.least_weight
            else None
        )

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
        classes = reversed(Component._classes.values())  # so that a subclass takes no keyword over
        kinds = {c.KEYWORD: c for c in classes if issubclass(c, Observation) and c.KEYWORD}
        options = {name for c in kinds.values() for name in c.OPTIONS}
        if unknown := inputs.keys() - kinds.keys() - options:
            raise _UnknownKeywordError(f"there is no argument or observation {min(unknown)!r}")
        own = {each.KEYWORD for each in self}
        lacking = (c for key, c in kinds.items() if key not in own and not is_off(inputs.get(key)))
        found = (
            c(**_options(c, inputs)) if _is_asked_for(c, inputs) else c.noticed_in(source)
            for c in lacking
        )
        return [each for each in found if each is not None]

    def attached(self, nodes: Nodes, inputs: Mapping[str, Any], source: Any) -> Nodes:
        """A graph or hypergraph with the data of the keywords ``inputs``, or of ``source``."""
        lacking = (each for held in (source, nodes) for each in self.called_for(inputs, held))
        for keyword, each in {each.KEYWORD: each for each in lacking}.items():
            cause = f"this model was trained without {keyword}"
            if _is_asked_for(each, inputs):
                raise ShyreError(f"{cause}; leave that out, or train a model with it")
            log.info(f"{cause}, so it ignores the graph's {keyword}")
        for each in (self.lead, *(each for each in self if each is not self.lead)):
            given = inputs.get(str(each.KEYWORD))
            nodes = each.attached(nodes, given, source, **_options(each, inputs))
        return nodes


class _UnknownKeywordError(ShyreError, TypeError):
    """As Python raises for any function, but one line where the keyword came from a config."""


def of_weights(kind: str | None) -> Plain:
    """The observation that a kind of weights spells."""
    return _EDGES[kind]


def _options(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {name: inputs[name] for name in kind.OPTIONS if inputs.get(name) is not None}


def _is_asked_for(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> bool:
    return inputs.get(str(kind.KEYWORD)) is not None or bool(_options(kind, inputs))


def _only(found: list[Any]) -> list[Any]:
    if len(found) > 1:
        raise ShyreError(f"{found[0]} and {found[1]} cannot combine: choose one of them")
    return found
