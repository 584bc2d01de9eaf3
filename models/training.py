"""Train a head with Lightning."""

import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import torch
from pytorch_lightning import Callback, Trainer
from pytorch_lightning.callbacks import EarlyStopping

from shyre.datamodules.candidates import CandidateDataModule, GraphDataModule, TableDataModule
from shyre.datamodules.views import TrainingSet
from shyre.errors import ShyreError
from shyre.models.ensemble import Ensemble
from shyre.models.head import Head
from shyre.models.module import HyperedgeClassifier
from shyre.models.schedule import Schedule
from shyre.models.scorer import Scorer
from shyre.progress import stage


def train(
    head: Head,
    data: TrainingSet,
    schedule: Schedule,
    logger: Any = False,
    checkpoints: Path | None = None,
    prefix: str = "",
) -> Scorer:
    """Train the head's screen, if it has one, and then the head.

    Args:
        logger: a Lightning logger.
        checkpoints: a folder to save each epoch in, and to resume from.
    """
    views, screen = data.views, None
    if recipe := head.screen():
        screen = train(recipe, data, schedule, logger, checkpoints, "screen/")
    steps = schedule.steps_per_epoch * head.members
    head = head.for_size(len(data.hypergraph))
    holdout = min(schedule.holdout, 1 / head.members)
    settings = (data, head, steps // head.members, holdout * head.members)
    with stage("train") as advance, _quiet(), torch.random.fork_rng(devices=[]):
        batches: TableDataModule | GraphDataModule
        if screen is None:
            batches = TableDataModule(*settings)
        else:
            priors = [screen.probabilities(view.candidates, view.table) for view in views]
            batches = GraphDataModule(*settings, priors)
        torch.manual_seed(data.seed)
        ensemble = Ensemble(head, batches.scaling.width, holdout)
        module = HyperedgeClassifier(head, ensemble, prefix)
        checkpoint = checkpoints and checkpoints / f"{prefix.strip('/') or 'head'}.ckpt"
        _fit(module, batches, schedule, logger, _EachEpoch(data.seed, advance, checkpoint))
    if not all(weights.isfinite().all() for weights in ensemble.parameters()):
        raise ShyreError("training diverged; lower the head's learning_rate")
    return Scorer(head, batches.scaling, ensemble.cpu(), screen)


class _EachEpoch(Callback):
    """Seeds dropout by the epoch, so that resuming changes nothing; shows progress; saves."""

    def __init__(self, seed: int, advance: Callable[[float], None], path: Path | None) -> None:
        self.seed, self.advance, self.path = seed, advance, path

    def on_train_batch_start(self, trainer: Trainer, _module: Any, _batch: Any, step: int) -> None:
        if step == 0:  # any earlier, a loader would draw from the stream, except after a resume
            torch.manual_seed(self.seed * 100_003 + trainer.current_epoch)

    def on_train_epoch_end(self, trainer: Trainer, _module: Any) -> None:
        self.advance((trainer.current_epoch + 1) / (trainer.max_epochs or 1))
        if self.path and not trainer.should_stop:
            trainer.save_checkpoint(self.path)


def _fit(
    module: HyperedgeClassifier,
    batches: CandidateDataModule,
    schedule: Schedule,
    logger: Any,
    each_epoch: _EachEpoch,
) -> None:
    can_validate = any((part.lots < batches.held_out).any() for part in batches.validation)
    callbacks: list[Callback] = [each_epoch]
    if can_validate and schedule.patience is not None:
        monitor = module.prefix + "val/loss"
        patience = schedule.patience
        callbacks.append(EarlyStopping(monitor, patience=patience, check_on_train_epoch_end=False))
    trainer = Trainer(
        accelerator=schedule.accelerator,
        devices=schedule.devices,
        strategy=schedule.strategy,
        max_epochs=schedule.max_epochs,
        limit_val_batches=None if can_validate else 0,
        logger=logger,
        callbacks=callbacks,
        num_sanity_val_steps=0,
        enable_checkpointing=False,
        enable_progress_bar=False,
        enable_model_summary=False,
    )
    resume = each_epoch.path if each_epoch.path and each_epoch.path.exists() else None
    try:
        trainer.fit(module, datamodule=batches, ckpt_path=resume, weights_only=True)
    except SystemExit:
        if trainer.interrupted:  # Lightning turns Ctrl-C into an exit, even inside a library call
            raise KeyboardInterrupt from None
        raise
    if trainer.should_stop and module.best["weights"] is not None:
        module.ensemble.load_state_dict(module.best["weights"])


@contextmanager
def _quiet() -> Iterator[None]:
    """Without Lightning's banners, and its advice on workers, which whole batches do not need."""
    loggers = [logging.getLogger(name) for name in ("pytorch_lightning", "lightning_fabric")]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.ERROR)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="(pytorch_lightning|lightning_fabric).*")
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
