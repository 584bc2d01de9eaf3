"""The observations of one model, asked in turn."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path
from typing import Any

import numpy as np

from shyre.component import Component
from shyre.contracts.evidence import Evidence
from shyre.contracts.observation import Nodes, Observation
from shyre.contracts.projection import ProjectionRule
from shyre.contracts.rewrite import Rewrite
from shyre.contracts.views import Settings, Views
from shyre.errors import KnownGroupError, ShyreError
from shyre.features import Features
from shyre.features.base import led_by, with_learnt
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.plausible import likeliest_kind
from shyre.hypergraphs.projection import Linker
from shyre.hypergraphs.times import is_off
from shyre.progress import log
from shyre.results.reconstruction import Reconstruction


class Together:
    """A projection, then the evidence with any weights first, and then the rewrites.

    Attributes:
        all: all of them, in that order.
        kind: the kind of weights that edges carry, or None.
    """

    def __init__(self, projection: ProjectionRule, others: Sequence[Observation]) -> None:
        rewrites = [each for each in others if isinstance(each, Rewrite)]
        between = [each for each in others if not isinstance(each, Rewrite)]
        self.projection = projection
        self.evidence = [each for each in between if isinstance(each, Evidence)]
        self.rewrites = sorted(rewrites, key=lambda each: bool(each.NETWORKS))
        weighing: list[ProjectionRule | Evidence] = [projection, *self.evidence]
        weights = [each for each in weighing if each.kind]
        only_one(weights, "an edge has one weight")
        only_one([each for each in rewrites if each.NETWORKS], "each would repair the graph")
        between.sort(key=lambda each: each not in weights)
        self.all: list[Observation] = [projection, *between, *self.rewrites]
        self.kind = weights[0].kind if weights else None

    def has(self, kind: type[Observation]) -> bool:
        """Whether one is of this class."""
        return any(isinstance(each, kind) for each in self.all)

    @property
    def repairer(self) -> Rewrite | None:
        """The rewrite that owns networks, if there is one."""
        return next((each for each in self.rewrites if each.NETWORKS), None)

    @property
    def networks(self) -> tuple[str, ...]:
        """The names of those networks, in the order of training."""
        return self.repairer.NETWORKS if self.repairer else ()

    @property
    def exact(self) -> bool:
        """Whether a query has exactly the edges that its groups make."""
        return self.projection.EXACT and not self.networks

    @property
    def bundled(self) -> str:
        """The name that a bundled model for such graphs would have."""
        before, after = ([each.tag for each in part] for part in (self.rewrites, self.evidence))
        return "-".join(filter(None, [*reversed(before), self.kind, *after])) or "general"

    def each(self, method: str, value: Any, *arguments: Any) -> Any:
        """Pass ``value`` through the method of this name of each observation in turn."""
        return reduce(lambda value, one: getattr(one, method)(value, *arguments), self.all, value)

    def graph_of(self, hypergraph: Hypergraph, rng: np.random.Generator | None = None) -> Graph:
        """The graph that a user would have of this hypergraph. Faults are drawn from ``rng``."""

        def observed(groups: Hypergraph) -> Graph:
            graph = self.projection.project(groups, self.kind)
            for each in self.evidence:
                graph = each.recorded(graph, groups, self.kind)
            return self.each("observe", graph, rng)

        project: Callable[[Hypergraph], Graph] = observed
        for rewrite in reversed(self.rewrites):
            project = partial(rewrite.graph_of, project=project)
        return project(hypergraph)

    def domains(self, given: Any, inputs: Mapping[str, Any], source: Any) -> list[Hypergraph]:
        """The hypergraphs to train on, from the arguments of ``fit``."""

        def prepare(nodes: Any) -> Any:
            nodes = self.attached(nodes, inputs, source)
            return reduce(lambda nodes, each: each.arranged(nodes), self.rewrites, nodes)

        return self.projection.domains(given, prepare)

    def views(
        self, domains: list[Hypergraph], settings: Settings, seed: int, cache: Path | None
    ) -> Views:
        """What makes the training graphs of those hypergraphs."""
        own = self.projection.VIEWS(domains, settings, seed, cache)
        return reduce(lambda views, each: each.views(views), self.rewrites, own)

    def checked(self, graph: Graph) -> Graph:
        """A query in the form that the model takes."""
        if self.kind is None and graph.weights is not None:
            log.info(
                "this model was trained without multiplicities, so it ignores the weights; the "
                f"one for --weights {graph.kind or likeliest_kind(graph)} reads them"
            )
        return self.each("checked", graph if self.kind else graph.unweighted())

    def features(self, own: list[Features], node_data: dict[str, np.ndarray]) -> list[Features]:
        """A head's own feature sets, and then those that the observations add.

        Those for cliques are left out if the groups are none.
        """
        needed = [features for each in self.all for features in each.features(node_data)]
        every = led_by(with_learnt(own, needed), needed)
        return [each for each in every if self.projection.OF_CLIQUES or not each.OF_CLIQUES]

    def links(self) -> dict[str, Linker]:
        """The links that the observations add."""
        return {name: link for each in self.all for name, link in each.links().items()}

    def informed(self, projection: Projection) -> Projection:
        """With the observations' links, totals and rules, for the head and the decoder."""
        totals = {k: v for each in self.evidence for k, v in each.totals(projection.graph).items()}
        rules = {name: rule for each in self.evidence for name, rule in each.rules().items()}
        links = self.links()
        informs = links or totals or rules
        return (
            replace(projection, links=links, totals=totals, rules=rules) if informs else projection
        )

    def known_sets(self, known: Hypergraph | None, graph: Graph) -> Sets:
        """The user's known groups as distinct sets of a checked graph's node ids."""
        if not known:
            return Sets.of([])
        placed = reduce(lambda known, each: each.known(known, graph), self.rewrites, known)
        sets = self.projection.known_sets(placed, graph, self.exact)
        for name, rule in (pair for each in self.evidence for pair in each.rules().items()):
            if not (kept := rule(graph, sets)).all():
                members = [str(graph.labels[node]) for node in sets[int(kept.argmin())].tolist()]
                shown = ", ".join(sorted(members)[:6]) + ", ..." * (len(members) > 6)
                raise KnownGroupError(
                    f"{name} rules out the known group of {len(members)} nodes {{{shown}}}"
                )
        return sets

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        """Warn if a result contradicts the evidence. Else say if no other fits, if known."""
        asked = self.evidence if self.exact and not graph.least_weight else []
        answers = [each.only_fit(graph, found) for each in asked]
        if False in answers and any(each.rules() or each.links() for each in asked):
            return None  # the other fit may break a rule, or miss a further total
        return next((answer for answer in answers if answer is not None), None)

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        """A result over the nodes of the user's graph."""
        for rewrite in reversed(self.rewrites):
            found = rewrite.result(found, graph)
        return replace(found, hypergraph=found.hypergraph.over(graph.labels))

    def called_for(
        self, inputs: Mapping[str, Any], source: Any, learnt: bool = False
    ) -> list[Observation]:
        """The observations to add for the keywords ``inputs``, or for data in ``source``.

        Args:
            learnt: only those that a model must be trained with.
        """
        classes = reversed(Component._classes.values())  # so that a subclass takes no keyword over
        kinds = {c.KEYWORD: c for c in classes if issubclass(c, Observation) and c.KEYWORD}
        options = {name for c in kinds.values() for name in c.OPTIONS}
        if unknown := inputs.keys() - kinds.keys() - options:
            raise _UnknownKeywordError(f"there is no argument or observation {min(unknown)!r}")
        own = {each.KEYWORD for each in self.all if each.LEARNT}
        found = (
            c.asked(inputs.get(key), **_options(c, inputs))
            if _is_asked_for(c, inputs)
            else c.noticed_in(source)
            for key, c in kinds.items()
            if key not in own and not is_off(inputs.get(key)) and (c.LEARNT or not learnt)
        )
        return [each for each in found if each is not None]

    def attached(self, nodes: Nodes, inputs: Mapping[str, Any], source: Any) -> Nodes:
        """A graph or hypergraph with the data of the keywords ``inputs``, or of ``source``."""
        lacking = (each for held in (source, nodes) for each in self.called_for(inputs, held, True))
        for keyword, each in {each.KEYWORD: each for each in lacking}.items():
            cause = f"this model was trained without {keyword}"
            if _is_asked_for(each, inputs):
                raise ShyreError(f"{cause}; leave that out, or train a model with it")
            log.info(f"{cause}, so it ignores the graph's {keyword}")
        for each in sorted(self.all, key=lambda each: not isinstance(each, Rewrite)):
            given = inputs.get(str(each.KEYWORD))
            nodes = each.attached(nodes, given, source, **_options(each, inputs))
        return nodes


def only_one(found: Sequence[Observation], why: str) -> None:
    """Refuse two or more observations of which a model can have one."""
    if len(found) > 1:
        raise ShyreError(f"{found[0]} and {found[1]} cannot combine, as {why}: choose one of them")


class _UnknownKeywordError(ShyreError, TypeError):
    """As Python raises for any function, but one line where the keyword came from a config."""


def _options(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {name: inputs[name] for name in kind.OPTIONS if inputs.get(name) is not None}


def _is_asked_for(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> bool:
    return inputs.get(str(kind.KEYWORD)) is not None or bool(_options(kind, inputs))
