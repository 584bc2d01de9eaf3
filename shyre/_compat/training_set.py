"""The members that a ``TrainingSet`` had when it made its views itself."""

from functools import cached_property
from types import ModuleType
from typing import Any

from shyre._compat.fitted import repair_of
from shyre._compat.members import extend
from shyre.features.base import led_by


def _teach(data: Any) -> Any:
    from shyre.training.fitting import train_networks

    return train_networks(data)


def patch(module: ModuleType) -> None:
    """Its settings are optional, and a ``Plain`` may make its views."""
    kind = module.TrainingSet
    init, make = kind.__init__, kind.maker.func

    def create(
        self: Any,
        hypergraph: Any,
        sampler: Any,
        features: Any,
        preparation: Any = None,
        seed: int = 0,
        cache: Any = None,
        *,
        other_domains: Any = (),
        measurements: Any = (),
        repair: Any = None,
        rewired: bool = False,
        networks: Any = None,
        teach: Any = _teach,
    ) -> None:
        from shyre._compat.plain import measured_domains
        from shyre.observations import CandidateSettings

        first, *others = measured_domains(measurements) or [hypergraph, *other_domains]
        parts = (first, sampler, features, preparation or CandidateSettings(), seed, cache)
        init(
            self,
            *parts,
            other_domains=tuple(others),
            networks=repair or networks or {},
            teach=teach,
        )
        self.__post_init__()

    def maker(self: Any) -> Any:
        from shyre._compat.plain import led_views

        return led_views(make(self), self)

    extend(kind, _Old)
    kind.__init__, kind.__post_init__, kind.maker = (
        create,
        lambda self: None,
        cached_property(maker),
    )
    kind.maker.__set_name__(kind, "maker")


class _Old:
    @classmethod
    def of(
        cls: Any,
        hyperedges: Any,
        features: Any,
        sampler: Any = None,
        preparation: Any = None,
        seed: int = 0,
        cache: Any = None,
        *,
        source: Any = None,
        **inputs: Any,
    ) -> Any:
        from shyre.observations import CandidateSettings
        from shyre.sampling import CoverSampler
        from shyre.training.fitting import training_set_of

        parts = (
            features,
            sampler or CoverSampler(),
            preparation or CandidateSettings(),
            seed,
            cache,
        )
        data = training_set_of(hyperedges, *parts, source, inputs)
        own = (data.hypergraph, data.sampler, data.features, data.preparation, seed, data.cache)
        return cls(*own, other_domains=data.other_domains)

    observed = property(lambda self: self.preparation.observed)
    domains = property(lambda self: self.maker.domains)
    node_data = property(lambda self: self.maker.node_data)
    sources = property(lambda self: self.maker.sources)
    settings = property(lambda self: self.maker.settings)
    whole = property(lambda self: getattr(self.maker, "whole", None))
    measurements = property(lambda self: tuple(getattr(self.maker, "measurements", ())))
    size = property(lambda self: sum(map(len, self.domains)))
    plain = property(
        lambda self: not self.other_domains and len(self.observed.all) == 1 and self.observed.exact
    )
    rewired = property(lambda self: "unfitted" in vars(self) and self.summary.rewired)
    brief = property(
        lambda self: self.summary.plain and (not self.rewired or self.summary.shared_edges > 0.4)
    )
    stops_early = property(lambda self: not (self.other_domains or self.measurements))
    repair = property(repair_of, lambda self, repair: setattr(self, "networks", repair or {}))

    def begin_with(self: Any, features: list[Any]) -> None:
        if (features := led_by(features, self.features)) != self.features:
            self.features = features
            if "views" in vars(self):
                self.with_views(self.views)

    def holdout_keys_of(self: Any, sets: Any) -> Any:
        return self.maker.keys_of(sets)

    def fit_sampler(self: Any, rng: Any) -> Any:
        self.sampler, whole = self.maker.fit_to_first(self.sampler, rng)
        return whole

    def pair_scorer(self: Any) -> Any:
        self.networks = self.networks or _teach(self)
        return self.repair.score

    def varied(self: Any, part: Any, turn: int) -> Any:
        return self.observed.each("varied", part, turn)

    def labelled(self: Any, part: Any, candidates: Any, truth: Any) -> Any:
        return self.maker.labelled(part, candidates, truth)
