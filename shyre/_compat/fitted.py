"""The earlier members of a trained model, and the files that bundled models had."""

from pathlib import Path
from types import ModuleType
from typing import Any

from shyre._compat.members import _accepting, extend, overrides


def path_of(name: str) -> Path:
    """A file with this bundled model alone. One that shares its file is written to the cache."""
    from shyre.datasets.sources import cache_folder
    from shyre.estimator import opened
    from shyre.fitted.pretrained import file_of

    if (shared := file_of(name)).stem == name:
        return shared
    (folder := cache_folder() / "bundled").mkdir(parents=True, exist_ok=True)
    opened(shared, name).save(folder / f"{name}.shyre")
    return folder / f"{name}.shyre"


def locate(source: Any) -> Path:
    """The same, for a model that is given by its path or else by a bundled name."""
    from shyre.fitted.pretrained import find

    path, variant = find(source)
    return path_of(variant) if variant else path


def repair_of(owner: Any) -> Any:
    """The ``networks`` of a model, a plan or a training set, as its ``repair``."""
    from shyre._compat.repair import Repair

    return Repair(owner.networks.values()) if owner.networks else None


def patch_model(module: ModuleType) -> None:
    """``repair`` stands for ``networks``, and a ``Plain`` may read the query."""
    model = module.Model
    init, trained_on, projection = model.__init__, model.trained_on.__func__, model._projection

    class Old:
        def __init__(
            self,
            preparation: Any,
            sampler: Any,
            scorer: Any,
            statistics: Any,
            repair: Any = ...,
            **more: Any,
        ) -> None:
            more |= {} if repair is ... else {"networks": repair or {}}
            init(self, preparation, sampler, scorer, statistics, **more)

        @classmethod
        def trained_on(cls, data: Any, scorer: Any, repair: Any = None) -> Any:
            data.networks = repair or data.networks
            return trained_on(cls, data, scorer)

        def _projection(self: Any, graph: Any, rng: Any, cache: Any, device: Any) -> Any:
            if not overrides(self.observed.lead, "projection"):
                return projection(self, graph, rng, cache, device)
            found, clean = self.observed.lead.projection(graph, self, rng, cache, device)
            return self.observed.informed(found), clean

        _own_projection, repair = projection, property(repair_of)

    extend(model, Old)


def patch_statistics(module: ModuleType) -> None:
    """They could be made from the views alone."""

    class Old:
        @classmethod
        def of(cls, views: list[Any]) -> Any:
            from shyre.observations import CandidateSettings
            from shyre.observations.cliques.views import CliqueViews
            from shyre.observations.noise.views import NoisyViews

            whole = views[0].candidates.projection
            kind = CliqueViews if whole.pairs is None else NoisyViews
            maker: Any = kind([whole.graph], CandidateSettings(), 0, None)
            maker.whole = whole if whole.exact else None
            return maker.statistics(views)

        def across_domains(self: Any, views: list[Any]) -> Any:
            from statistics import median

            repaired = views[0].candidates.projection.pairs is not None
            recall = self.candidate_recall if repaired else float(median(v.recall for v in views))
            return type(self)(recall, False, {}, None, self.recall_slope, one_domain=False)

    extend(module.TrainingStatistics, Old)


def _decode(decoder: Any, scored: Any, seed: int) -> Any:
    from shyre.fitted.model import decoded

    rule = _rule_for(scored.candidates.projection.graph)
    found, scored = decoded(rule.decoder(decoder), scored, seed)
    return rule.described(found, scored), scored


decode = _accepting({"beliefs": "scored"}, _decode)


def known_sets(known: Any, graph: Any, cliques: bool = True) -> Any:
    """The distinct groups over the graph's node ids. With ``cliques``, each must be one."""
    return _rule_for(graph).known_sets(known, graph, cliques)


def including(candidates: Any, known: Any) -> Any:
    """With the known groups that the sampler did not propose, which come last."""
    return candidates.including(known)


def _rule_for(graph: Any) -> Any:
    from shyre.observations import Observations

    return Observations(weights=graph.kind).projection
