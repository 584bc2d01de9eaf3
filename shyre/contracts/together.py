"""All the observations of one model, combined into one object that the pipeline calls."""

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
    """A model's observations in the order in which they apply.

    The projection comes first. Then comes the evidence, starting with any that gives the edges
    their weights, and then the rewrites.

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
        """Return whether any of the observations is an instance of ``kind``."""
        return any(isinstance(each, kind) for each in self.all)

    @property
    def repairer(self) -> Rewrite | None:
        """The rewrite that owns networks, if there is one."""
        return next((each for each in self.rewrites if each.NETWORKS), None)

    @property
    def networks(self) -> tuple[str, ...]:
        """The names of the networks that :attr:`repairer` owns, in the order of training."""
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
        """Return the graph that a user would have of a hypergraph. Noise needs an ``rng``."""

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
        """Return one training hypergraph for each domain, with the observations' data attached.

        Args:
            given: the hyperedges that ``fit`` was given.
            inputs: the data of observations, under their keywords.
            source: the user's object, which may hold such data too.
        """

        def prepare(nodes: Any) -> Any:
            nodes = self.attached(nodes, inputs, source)
            return reduce(lambda nodes, each: each.arranged(nodes), self.rewrites, nodes)

        return self.projection.domains(given, prepare)

    def views(
        self, domains: list[Hypergraph], settings: Settings, seed: int, cache: Path | None
    ) -> Views:
        """Return the object that makes and labels the training graphs of these hypergraphs."""
        own = self.projection.VIEWS(domains, settings, seed, cache)
        return reduce(lambda views, each: each.views(views), self.rewrites, own)

    def checked(self, graph: Graph) -> Graph:
        """Return a query in the form that the model takes. Unused weights are dropped."""
        if self.kind is None and graph.weights is not None:
            log.info(
                "this model was trained without multiplicities, so it ignores the weights; the "
                f"one for --weights {graph.kind or likeliest_kind(graph)} reads them"
            )
        return self.each("checked", graph if self.kind else graph.unweighted())

    def features(self, own: list[Features], node_data: dict[str, np.ndarray]) -> list[Features]:
        """Return a head's ``own`` feature sets, followed by those that the observations add.

        Feature sets that are defined only for cliques are left out if the groups are directed.
        """
        needed = [features for each in self.all for features in each.features(node_data)]
        every = led_by(with_learnt(own, needed), needed)
        return [each for each in every if self.projection.OF_CLIQUES or not each.OF_CLIQUES]

    def links(self) -> dict[str, Linker]:
        """Return the links of all the observations, by name; see :meth:`Observation.links`."""
        return {name: link for each in self.all for name, link in each.links().items()}

    def informed(self, projection: Projection) -> Projection:
        """Return ``projection`` with the observations' links, totals and rules attached."""
        totals = {k: v for each in self.evidence for k, v in each.totals(projection.graph).items()}
        rules = {name: rule for each in self.evidence for name, rule in each.rules().items()}
        links = self.links()
        informs = links or totals or rules
        return (
            replace(projection, links=links, totals=totals, rules=rules) if informs else projection
        )

    def known_sets(self, known: Hypergraph | None, graph: Graph) -> Sets:
        """Return the user's known groups as distinct sets of the node ids of ``graph``.

        The graph is one that :meth:`checked` returned. A group that breaks a rule is refused.
        """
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
        """Check a result against all the evidence, and warn if they contradict each other.

        Returns:
            Whether ``found`` is the only hypergraph that fits, or None if that is not known.
        """
        asked = self.evidence if self.exact and not graph.least_weight else []
        answers = [each.only_fit(graph, found) for each in asked]
        if False in answers and any(each.rules() or each.links() for each in asked):
            return None  # the other fit may break a rule, or miss a further total
        return next((answer for answer in answers if answer is not None), None)

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        """Undo the rewrites, and return the result over the nodes of the user's ``graph``."""
        for rewrite in reversed(self.rewrites):
            found = rewrite.result(found, graph)
        return replace(found, hypergraph=found.hypergraph.over(graph.labels))

    def called_for(
        self, inputs: Mapping[str, Any], source: Any, learnt: bool = False
    ) -> list[Observation]:
        """Return the observations that the user's arguments call for and the model lacks.

        Args:
            inputs: keyword arguments of ``fit`` or ``predict``. An unknown one is refused.
            source: the user's object, which may hold an observation's data.
            learnt: whether to return only those that a model must be trained with.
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
        """Return the graph or hypergraph ``nodes`` with each observation's data in it.

        The data come from the keyword arguments ``inputs``, or from the user's object ``source``.
        Data that the model would have to be trained with, but was not, are refused if a keyword
        asks for them, and otherwise ignored with a note.
        """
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
    """Raise a ``ShyreError`` with the reason ``why`` if ``found`` has two or more observations."""
    if len(found) > 1:
        raise ShyreError(f"{found[0]} and {found[1]} cannot combine, as {why}: choose one of them")


class _UnknownKeywordError(ShyreError, TypeError):
    """An unknown keyword: a ``TypeError`` in Python, and a one-line error if from a config."""


def _options(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {name: inputs[name] for name in kind.OPTIONS if inputs.get(name) is not None}


def _is_asked_for(kind: Observation | type[Observation], inputs: Mapping[str, Any]) -> bool:
    return inputs.get(str(kind.KEYWORD)) is not None or bool(_options(kind, inputs))
