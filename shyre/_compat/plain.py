"""``Plain``, the one class through which an observation could once change any step.

The observation that *led* was asked for all of those steps. If a user's class overrides one, the
parts here put it in the place of today's projection, views or rewrite.
"""

from abc import ABCMeta
from copy import copy
from dataclasses import dataclass
from types import ModuleType
from typing import Any, ClassVar

from shyre._compat.members import extend, overrides
from shyre.contracts import Evidence, Rewrite
from shyre.fitted.pretrained import NAMES
from shyre.observations.cliques import Cliques
from shyre.observations.measured.views import MeasuredGroups
from shyre.observations.periods import same_group
from shyre.progress import log

_OF_REWRITES = ("arranged", "graph_of", "known", "adapts_to", "result")
_OF_VIEWS = ("prepare", "projections", "view", "holdout_keys")
_FLAGS = ("EXACT", "CALIBRATED", "SCORE", "TIMED")
_STEPS = (
    *_OF_REWRITES,
    *_OF_VIEWS,
    *_FLAGS,
    "training_data",
    "further_scores",
    "cliques",
    "only_fit",
)


class _Steps:
    """Each step as it is if nothing overrides it."""

    EXACT: ClassVar[bool] = True
    CALIBRATED: ClassVar[bool] = True
    SCORE: ClassVar[str] = "jaccard"
    WRAPS: ClassVar[bool] = False
    TIMED: ClassVar[bool] = False

    kind = property(lambda self: None)

    def training_data(self, hyperedges: Any, attach: Any) -> dict[str, Any]:
        first, *others = _rule_of(self).domains(hyperedges, attach)
        found = {"hypergraph": first, "other_domains": tuple(others)}
        measured = isinstance(first, MeasuredGroups)
        return found | (
            {"measurements": tuple(g.measurement for g in (first, *others))} if measured else {}
        )

    def arranged(self, hypergraph: Any) -> Any:
        return hypergraph

    def graph_of(self, hypergraph: Any, project: Any) -> Any:
        return project(hypergraph)

    def prepare(self, data: Any, rng: Any) -> Any:
        data.sampler = _own(data).fitted(data.sampler, rng)
        return data.whole

    def start(self, data: Any) -> str | None:
        name = data.observed.bundled
        return name if name in NAMES and data.summary.scarce else None

    def head(self, head: Any) -> Any:
        return head

    def earlier_stages(self, data: Any, schedule: Any) -> dict[str, Any]:
        from shyre.planning.plan import rewrite_stages

        return rewrite_stages(data, schedule)

    def repair(self, data: Any, training: Any) -> Any:
        from shyre._compat.repair import Repair
        from shyre.training.fitting import train_networks

        return Repair(train_networks(data, training).values()) or None

    def projections(self, data: Any, made: Any, rng: Any) -> Any:
        return _own(data).graphs(made, rng, data.networks)

    def view(self, data: Any, truth: Any, found: Any, turn: int, rng: Any) -> Any:
        return _own(data).view(truth, found, turn, rng)

    def holdout_keys(self, data: Any, found: Any) -> Any:
        return _own(data).holdout_keys(found)

    def further_scores(self, found: Any, truth: Any) -> dict[str, float]:
        return {}

    def projection(self, graph: Any, model: Any, rng: Any, cache: Any, device: Any) -> Any:
        return model._own_projection(graph, rng, cache, device)

    def cliques(self, graph: Any, name: str, rng: Any, limit: int, every: bool, cache: Any) -> Any:
        from shyre.observations import CandidateSettings

        settings = CandidateSettings(clique_limit=limit, all_cliques=every)
        return _rule_of(self).indexed(graph, name, rng, settings, cache)

    def known(self, known: Any, graph: Any) -> Any:
        return known

    def adapts_to(self, known: Any, graph: Any) -> bool:
        return self.CALIBRATED

    def result(self, found: Any, graph: Any) -> Any:
        return found

    def only_fit(self, graph: Any, found: Any) -> bool | None:
        return None


class _Descendants(ABCMeta):
    """Instances of the classes that extended ``Plain`` still count as its instances."""

    classes: ClassVar[tuple[type, ...]] = ()

    def __instancecheck__(cls, part: object) -> bool:
        return (cls is Plain and isinstance(part, cls.classes)) or super().__instancecheck__(part)


@dataclass(eq=False)
class Plain(_Steps, Cliques, metaclass=_Descendants):  # type: ignore[misc]
    """``Cliques``, under its earlier name and with the steps that a subclass could override."""

    def __eq__(self, other: object) -> bool:
        if type(self) is Plain:
            return type(other) in (Plain, Cliques)
        return type(other) is type(self) and vars(other) == vars(self)


@dataclass
class GroupLinks(Evidence):
    """The links between periods, for a stored model whose ``Periods`` has ``across=False``."""

    def links(self) -> dict[str, Any]:
        return {"groups": same_group}


def measured_domains(measurements: Any) -> list[Any]:
    """Each measurement as ``MeasuredViews`` takes it."""
    return [MeasuredGroups(**vars(each.groups), measurement=each) for each in measurements]


def led_views(views: Any, data: Any) -> Any:
    """The views of ``data``, made by the observation that leads if it overrides any of that."""
    lead = data.preparation.observed.lead
    return _LedViews(views, lead, data) if overrides(lead, *_OF_VIEWS) else views


class _LedViews:
    def __init__(self, own: Any, lead: Any, data: Any) -> None:
        self.own, self._lead, self._data = own, lead, data

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or "own" not in vars(self):
            raise AttributeError(name)
        return getattr(self.own, name)

    def fitted(self, sampler: Any, rng: Any) -> Any:
        self.own.whole = self._lead.prepare(self._data, rng)
        self.own.resolve()
        return self._data.sampler

    def graphs(self, made: Any, rng: Any, networks: Any) -> Any:
        self._data.networks = networks
        return self._lead.projections(self._data, made, rng)

    def view(self, truth: Any, found: Any, turn: int, rng: Any) -> Any:
        return self._lead.view(self._data, truth, found, turn, rng)

    def holdout_keys(self, found: Any) -> Any:
        return self._lead.holdout_keys(self._data, found)


def _own(data: Any) -> Any:
    return getattr(data.maker, "own", data.maker)


def _rule_of(observation: Any) -> Any:
    return observation if hasattr(observation, "VIEWS") else Cliques()


class _Untagged(Rewrite):
    tag = ""


def _led_by(together: Any, lead: Any) -> None:
    """Put the steps that ``lead`` may override in the places of today's."""

    def domains(given: Any, prepare: Any) -> list[Any]:
        parts = lead.training_data(given, prepare)
        own = [parts["hypergraph"], *parts.get("other_domains", ())]
        return measured_domains(parts.get("measurements", ())) or own

    def indexed(graph: Any, name: str, rng: Any, settings: Any, cache: Any) -> Any:
        return lead.cliques(
            graph, name, rng, int(settings.clique_limit), settings.all_cliques, cache
        )

    rule = together.projection = copy(together.projection)
    vars(rule).update(domains=domains, indexed=indexed, further_scores=lead.further_scores)
    vars(rule).update(
        SCORE=lead.SCORE, EXACT=lead.CALIBRATED and (lead.EXACT or bool(together.networks))
    )
    if not isinstance(lead, Rewrite):
        together.rewrites.append(rewrite := _Untagged())
        vars(rewrite).update(
            {name: getattr(lead, name) for name in _OF_REWRITES}, KEEPS_NODES=not lead.TIMED
        )
    if not isinstance(lead, Evidence):
        together.evidence.append(evidence := Evidence())
        vars(evidence).update(only_fit=lead.only_fit)


def patch(module: ModuleType) -> None:
    """Give the observations that extended ``Plain`` its members, and their settings theirs."""
    flags: dict[str, dict[str, bool]] = {
        "Counts": {},
        "Fractional": {},
        "Measured": {"CALIBRATED": False},
        "Noise": {"EXACT": False, "WRAPS": True},
        "Periods": {"WRAPS": True, "TIMED": True},
    }
    for name, own in flags.items():
        extend(getattr(module, name), type(name, (), own))
        extend(getattr(module, name), _Steps, replace=False)
        _Descendants.classes += (getattr(module, name),)
    extend(Cliques, _Steps, replace=False)
    module.ProjectionRule.WRAPS = False
    module.Noise.noisy_pairs = lambda self, data: data.maker.noisy_pairs()
    init = module.Observations.__init__

    class Observations:
        def __init__(
            self: Any,
            observations: Any = (),
            weights: Any = None,
            node_counts: bool = False,
            noisy: bool = False,
            projection: Any = None,
        ) -> None:
            init(self, observations, weights, node_counts, noisy, projection)
            leading = [each for each in self.all if isinstance(each, Plain)] or [self.projection]
            self.edges = [self.all[0], *(each for each in leading if not each.WRAPS)][-1]
            self.lead = max(
                reversed(leading), key=lambda each: each.WRAPS if len(leading) > 1 else 0
            )
            if isinstance(self.lead, Plain) and overrides(self.lead, *_STEPS):
                _led_by(self, self.lead)
            if isinstance(self.lead, Plain) and overrides(self.lead, "repair", "earlier_stages"):
                log.warning(f"{self.lead} trains a repair of its own, which now takes a Rewrite")

        def sampler(self: Any, sampler: Any) -> Any:
            return self.each("sampler", sampler)

    class Settings:
        kind = property(lambda self: self.observed.kind)
        measured = property(lambda self: self.observed.kind == "confidence")

        def graph_of(self: Any, hypergraph: Any) -> Any:
            return self.observed.graph_of(hypergraph)

        def checked(self: Any, graph: Any) -> Any:
            return self.observed.checked(graph)

        def cliques_of(self: Any, graph: Any, name: str, rng: Any, cache: Any = None) -> Any:
            return self.observed.projection.indexed(graph, name, rng, self, cache)

    extend(module.Observations, Observations)
    extend(module.CandidateSettings, Settings)
