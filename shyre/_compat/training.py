"""Earlier ways to plan and to train."""

from dataclasses import replace
from functools import wraps
from types import ModuleType
from typing import Any

from shyre._compat.fitted import repair_of
from shyre._compat.members import extend, overrides


def patch_plan(module: ModuleType) -> None:
    """``repair`` stands for ``networks``, and a ``Plain`` may change the head."""
    plan, init = module.plan, module.Plan.__init__

    @wraps(plan)
    def planned(head: Any, data: Any, *arguments: Any, **settings: Any) -> Any:
        lead = data.preparation.observed.lead
        head = lead.head(head) if overrides(lead, "head") else head
        return plan(head, data, *arguments, **settings)

    class Old:
        def __init__(
            self,
            start: Any,
            preparation: Any,
            sampler: Any,
            head: Any,
            schedule: Any,
            decoder: Any,
            trained: Any = None,
            repair: Any = None,
            networks: Any = None,
        ) -> None:
            parts = (start, preparation, sampler, head, schedule, decoder, trained)
            init(self, *parts, repair or networks or {})

        repair = property(repair_of)

    vars(module)["plan"] = planned
    extend(module.Plan, Old)


def patch_start(module: ModuleType) -> None:
    """A ``Plain`` may name the bundled model to start from."""
    own = module.bundled_start

    def bundled_start(head: Any, data: Any) -> str | None:
        observed = data.preparation.observed
        if not overrides(observed.lead, "start"):
            return own(head, data)
        may_serve = head.takes_graph and all(each.BUNDLED for each in observed.all)
        return observed.lead.start(data) if may_serve else None

    vars(module)["bundled_start"] = bundled_start


def patch_stages(module: ModuleType) -> None:
    """``Training`` could plan a head's stages itself."""

    class Old:
        def head_for(self: Any, head: Any) -> Any:
            return self._start.head_for(head) if self._start else head

        def run(self: Any, head: Any, data: Any, name: str = "head", trained: Any = None) -> Any:
            from shyre.planning.plan import head_stages

            data.begin_with(trained.head.features if trained else [])
            summary = replace(data.summary, tuning=trained is not None)
            stages = head_stages(replace(head, features=data.features), summary, self.schedule)
            return self.follow(stages | {name: stages["head"]}, data, name, trained)

    extend(module.Training, Old)


def train(
    head: Any,
    data: Any,
    schedule: Any,
    logger: Any = False,
    checkpoints: Any = None,
    prefix: str = "",
) -> Any:
    """Train the head's screen, if it has one, and then the head."""
    from shyre.training.stages import Training

    training: Any = Training(schedule, logger, checkpoints)
    return training.run(head, data, prefix.strip("/") or "head")


def training_set(
    hyperedges: Any, head: Any, sampler: Any, settings: Any, seed: int, cache: Any = None
) -> Any:
    """The training set with the head's features."""
    from shyre.training.fitting import training_set_of

    return training_set_of(hyperedges, head.features, sampler, settings, seed, cache, None, {})


def fit_model(head: Any, data: Any, training: Any, start: Any = None) -> Any:
    """Make the plan, and follow it."""
    from shyre.decoding import JaccardDecoder
    from shyre.planning.plan import plan
    from shyre.training.fitting import follow

    planned = plan(training.head_for(head), data, training.schedule, JaccardDecoder(), start)
    data.begin_with(planned.head.features)
    return follow(planned, data, training)[0]


def starting_scorer(start: Any, head: Any, data: Any) -> Any:
    """The trained head that training would start from."""
    from shyre.planning.start import starting_point

    model = starting_point(start, head, data)[1]
    return model.scorer if model else None
