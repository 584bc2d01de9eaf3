"""The plan: every value that a training really uses."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from os import PathLike, fspath
from typing import Any

from shyre.component import Component, full_name
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder
from shyre.features.base import led_by
from shyre.fitted.repair import Repair
from shyre.fitted.start import starting_point
from shyre.models.head import Head
from shyre.models.schedule import Schedule
from shyre.models.scorer import Scorer
from shyre.planning import rules
from shyre.planning.auto import fixed
from shyre.sampling import CandidateSettings, Sampler


@dataclass(frozen=True)
class Plan:
    """The settings of a ``Reconstructor`` with nothing left ``auto``. They train the same model.

    Attributes:
        start: the model that is tuned, or None for random weights.
        schedule: its ``stages`` are the networks that are trained before the head.
        trained: the head of ``start``.
        repair: its repair of noisy graphs, if that is kept and so is not among the stages.
    """

    start: str | None
    preparation: CandidateSettings
    sampler: Sampler
    head: Head
    schedule: Schedule
    decoder: Decoder
    trained: Scorer | None = field(default=None, repr=False, compare=False)
    repair: Repair | None = field(default=None, repr=False, compare=False)

    @property
    def stages(self) -> dict[str, rules.Stage]:
        """Each network, in the order of training."""
        last = rules.Stage(self.head, self.schedule.steps_per_epoch, self.schedule.patience)
        earlier = {name: rules.Stage(**values) for name, values in self.schedule.stages.items()}
        return earlier | {rules.HEAD: last}

    def config(self) -> dict[str, Any]:
        """Under the keys of ``train.py``. ``trainer`` lacks the arguments for Lightning alone."""
        trainer = ("max_epochs", "steps_per_epoch", "patience", "holdout", "stages")
        parts = {key: getattr(self, key) for key in ("start", "preparation", "sampler", "decoder")}
        parts |= {"model": self.head, "trainer": {k: getattr(self.schedule, k) for k in trainer}}
        return _as_config(parts)


def plan(
    head: Head,
    data: TrainingSet,
    schedule: Schedule,
    decoder: Decoder,
    start: str | PathLike[str] | None = None,
) -> Plan:
    """Apply :mod:`shyre.planning.rules` to the settings and the data. Nothing is trained."""
    lead, head = data.prepared().observed.lead, replace(head, features=data.features)
    head = lead.head(head)
    origin, model = starting_point(start, head, data)
    trained = model.scorer if model else None
    if trained:
        head = replace(head, features=led_by(trained.head.features, data.features))
    repair = model.repair if model and rules.keeps_repair(data, schedule) else None
    stages = {} if repair else lead.earlier_stages(data, schedule)
    stages |= rules.stages(head, data, schedule, tunes=trained is not None)
    last = stages.pop(rules.HEAD)
    schedule = replace(
        schedule,
        steps_per_epoch=last.steps_per_epoch,
        patience=last.patience,
        holdout=rules.holdout(schedule, last.head),
        stages={name: dict(vars(stage)) for name, stage in stages.items()},
    )
    parts = (data.settings, data.sampler, last.head, schedule, lead.decoder(decoder))
    return Plan(None if origin is None else fspath(origin), *parts, trained, repair)


def _as_config(value: Any) -> Any:
    """As Hydra would build it. What a part learns from the data is left out."""
    if isinstance(value, Component):
        settings = {f.name: getattr(value, f.name) for f in fields(value) if f.repr}  # type: ignore[arg-type]
        return {"_target_": full_name(type(value)), **_as_config(settings)}
    if isinstance(value, dict):
        return {key: _as_config(item) for key, item in value.items()}
    return list(map(_as_config, value)) if isinstance(value, list | tuple) else fixed(value)
