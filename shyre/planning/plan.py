"""The plan: every value that a training really uses."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from os import PathLike, fspath
from typing import Any

from shyre.component import Component, full_name
from shyre.component.auto import AUTO, chosen, fixed
from shyre.contracts.statistics import DataSummary
from shyre.contracts.views import Settings
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder
from shyre.features import Features, TextureFeatures
from shyre.features.base import led_by, with_learnt
from shyre.models.head import Head
from shyre.models.mlp import MLPHead
from shyre.models.rules import Rule
from shyre.models.scorer import Scorer
from shyre.planning.schedule import HEAD, SCREEN, Schedule
from shyre.planning.start import starting_point
from shyre.sampling import Sampler


@dataclass(frozen=True)
class Stage:
    """How one network is trained. None of its values is ``auto``."""

    head: Head
    steps_per_epoch: int
    patience: int | None


@dataclass(frozen=True)
class Plan:
    """The settings of a ``Reconstructor`` with nothing left ``auto``. They train the same model.

    Attributes:
        start: the name or file of the model that is tuned, or None for random weights.
        schedule: its ``stages`` are the networks that are trained before the head.
        trained: the trained head of ``start``.
        networks: the networks of the rewrite of ``start``, if they are reused without training.
            They are then not among the stages.
    """

    start: str | None
    preparation: Settings
    sampler: Sampler
    head: Head
    schedule: Schedule
    decoder: Decoder
    trained: Scorer | None = field(default=None, repr=False, compare=False)
    networks: dict[str, Scorer] = field(default_factory=dict, repr=False, compare=False)

    @property
    def stages(self) -> dict[str, Stage]:
        """The stage of each network by name, in the order of training. The head is the last."""
        last = Stage(self.head, self.schedule.steps_per_epoch, self.schedule.patience)
        earlier = {name: Stage(**values) for name, values in self.schedule.stages.items()}
        return earlier | {HEAD: last}

    def config(self) -> dict[str, Any]:
        """Return the plan as a config, under the keys of ``train.py``.

        Returns:
            Nested dicts from which Hydra would build the same parts. ``trainer`` lacks the
            arguments that are for Lightning alone.
        """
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
    """Work out every ``auto`` setting from a summary of the data. Nothing is trained."""
    observed = data.prepared().preparation.observed
    head = replace(head, features=data.features)
    origin, model = starting_point(start, head, data)
    summary, trained, kept = data.summary, None, {}
    if model:
        trained, general = model.scorer, TextureFeatures() in model.scorer.head.features
        features = led_by(trained.head.features, data.features)
        head = replace(head.shaped_like(trained.head), features=features)
        summary = replace(summary, tuning=True, tuning_general=general)
        # Few hyperedges would train worse networks for a rewrite than those that the model has.
        if summary.hyperedges < data.maker.FEW and not schedule.stages.keys() & model.networks:
            kept = model.networks
    stages = ({} if kept else rewrite_stages(data, schedule)) | head_stages(head, summary, schedule)
    last = stages.pop(HEAD)
    schedule = replace(
        schedule,
        steps_per_epoch=last.steps_per_epoch,
        patience=last.patience,
        holdout=schedule.holdout_for(last.head),
        stages={name: dict(vars(stage)) for name, stage in stages.items()},
    )
    parts = (
        data.maker.settings,
        data.sampler,
        last.head,
        schedule,
        observed.each("decoder", decoder),
    )
    return Plan(None if origin is None else fspath(origin), *parts, trained, kept)


def rewrite_stages(data: TrainingSet, schedule: Schedule) -> dict[str, Stage]:
    """Return the stage of each network that a rewrite owns, by name. There may be none."""
    if not (rewrite := data.preparation.observed.repairer):
        return {}
    head, summary = MLPHead(**rewrite.network(data.maker)), DataSummary(len(data.hypergraph))
    return {
        n: _stage(n, head, head.RULES, summary, schedule, head.features) for n in rewrite.NETWORKS
    }


def head_stages(head: Head, data: DataSummary, schedule: Schedule) -> dict[str, Stage]:
    """Return the stages by name: that of the head's screen, if it has one, and then the head's."""
    heads = {SCREEN: (head.screen(), head.SCREEN_RULES), HEAD: (head, head.RULES)}
    return {
        name: _stage(name, own, rules, data, schedule, head.features)
        for name, (own, rules) in heads.items()
        if own is not None
    }


def _stage(
    name: str,
    head: Head,
    rules: Mapping[str, Rule],
    data: DataSummary,
    schedule: Schedule,
    learnt: list[Features],
) -> Stage:
    """Resolve the ``auto`` settings of one stage. Values in ``schedule.stages`` override rules."""
    steps = head.by_rule("steps_per_epoch", fixed(schedule.steps_per_epoch), data, rules)
    # Validation sees only the first of several domains, and few of the groups of a measured graph.
    patience = None if data.domains > 1 or data.near_labels else schedule.patience
    given = {key: value for key, value in schedule.stages.get(name, {}).items() if value != AUTO}
    head = given.pop("head").adapted(data, {}) if "head" in given else head.adapted(data, rules)
    head = replace(head, features=with_learnt(head.features, learnt))
    stage = Stage(
        head, chosen(schedule.steps_per_epoch, steps), chosen(schedule.patience, patience)
    )
    return replace(stage, **given)


def _as_config(value: Any) -> Any:
    """Return the config from which Hydra would build ``value``, without its learnt fields."""
    if isinstance(value, Component):
        settings = {f.name: getattr(value, f.name) for f in fields(value) if f.repr}  # type: ignore[arg-type]
        return {"_target_": full_name(type(value)), **_as_config(settings)}
    if isinstance(value, dict):
        return {key: _as_config(item) for key, item in value.items()}
    return list(map(_as_config, value)) if isinstance(value, list | tuple) else fixed(value)
