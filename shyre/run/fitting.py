"""From a run's config to its trained model."""

from functools import partial
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from shyre.component.auto import AUTO
from shyre.configs import build
from shyre.datasets import Data, cache_folder
from shyre.datasets.pretraining import SAMPLED, SOURCES
from shyre.errors import ShyreError
from shyre.hypergraphs import Domains, Graph, Hypergraph
from shyre.progress import log
from shyre.run.folder import CHECKPOINTS, MODEL
from shyre.run.loggers import is_main_process
from shyre.run.plan_file import planned_config, record_plan


def parts_of(config: DictConfig) -> dict[str, Any]:
    """Build a ``Reconstructor``'s sampler, decoder, preparation, schedule and seed, as a dict."""
    if config.get("noisy") not in (None, True, False):
        raise ShyreError(f"noisy must be true, false or null, not {config.noisy!r}")
    parts = {key: build(config[key]) for key in ("sampler", "decoder", "preparation")}
    return parts | {"schedule": build(config.trainer), "seed": config.seed}


def clique_cache(config: DictConfig) -> Path | None:
    """Return the folder in which maximal cliques are cached, or None with ``cache=false``."""
    return cache_folder() / "cliques" if config.cache else None


def fitted(config: DictConfig, data: Data, train: Any, folder: Path, logger: Any) -> Any:
    """Train the run's ``Reconstructor`` on ``train``, and return it.

    The plan is logged, and the plan, the checkpoints and the model are written to ``folder``. A
    model of many domains may come from the cache instead of being trained.
    """
    from shyre.estimator import Reconstructor
    from shyre.run.kept_models import fit_once

    def on_plan(plan: Any) -> None:
        if is_main_process(config):
            record_plan(config, plan, folder, logger, noisy=model.noisy)

    noisy = data.has_noise if config.get("noisy") is None else config.noisy
    settings = {"noisy": noisy, "start": _start(config, data), **parts_of(config)}
    model = Reconstructor(build(config.model), **settings)
    callbacks = build(config.get("callbacks")) or []
    fit = partial(
        model.fit,
        train,
        logger=logger,
        callbacks=callbacks,
        checkpoints=folder / CHECKPOINTS,
        resume=config.resume,
        ckpt_path=config.get("ckpt_path"),
        cache=clique_cache(config),
        on_plan=on_plan,
        datamodule=data if hasattr(data, "serving") else None,
        **data.inputs,
    )
    special = callbacks or config.get("ckpt_path") or data.inputs or model.start not in (None, AUTO)
    shared = isinstance(train, Domains) and config.cache and model.schedule.processes == 1
    if shared and not special:
        fit_once(model, train, fit)
    else:
        fit()
    if model.plan is None:  # it came from the cache
        on_plan(model.plan_for(train))
    if is_main_process(config):
        model.save(folder / MODEL)
    return model


def on_two_sides(
    config: DictConfig, data: Data, graph: Graph, groups: Hypergraph, folder: Path, logger: Any
) -> tuple[Hypergraph, dict[str, float]]:
    """Cross-validate on a measured graph: train on each side's nodes, and predict the other side.

    The first model is saved as the run's. The second follows the same plan, and is not kept.

    Returns:
        The hyperedges found on both sides, and the two models' mean ``val/`` metrics.
    """
    from shyre.estimator import Reconstructor
    from shyre.run.two_sides import deal, predict_side, union

    if config.get("ckpt_path"):
        raise ShyreError("ckpt_path is for one model, and a measured graph trains two")
    if config.get("noisy"):
        raise ShyreError("noisy is for projections; a measured graph needs no such setting")
    models: list[Reconstructor] = []

    def fit(measurements: list) -> Reconstructor:
        if models:
            planned = planned_config(config, models[0].plan)  # type: ignore[arg-type]
            second = Reconstructor(build(planned.model), start=planned.start, **parts_of(planned))
            models.append(second.fit(measurements, callbacks=_unlogged(config), **data.inputs))
        else:
            models.append(fitted(config, data, measurements, folder, logger))
        return models[-1]

    sides = deal(groups, config.seed)
    found = union([predict_side(side, graph, groups, fit, **data.inputs) for side in sides])
    one, other = (model.validation for model in models)
    return found, {f"val/{key}": (one[key] + other[key]) / 2 for key in one}


def _unlogged(config: DictConfig) -> list[Any]:
    """Build the run's callbacks, without those that need a logger or write checkpoints."""
    from pytorch_lightning.callbacks import Checkpoint, DeviceStatsMonitor, LearningRateMonitor

    from shyre.training.trainer import listed

    writing = Checkpoint | DeviceStatsMonitor | LearningRateMonitor
    return [c for c in listed(build(config.get("callbacks"))) if not isinstance(c, writing)]


def _start(config: DictConfig, data: Data) -> Any:
    """Return the ``start`` setting, the model to tune from, or None to train from scratch.

    If the bundled models were trained on the query's family, ``auto`` becomes None, and naming one
    of them gives a warning.
    """
    start = config.get("start", "auto")
    general = start == AUTO or set(SAMPLED) <= set(SOURCES.get(start, ()))
    if not (general and data.seen_by_general):
        return start
    if start != "auto":
        log.warning(f"{start} was trained on the family {data.query_family}: this run is not blind")
    return None if start == "auto" else start
