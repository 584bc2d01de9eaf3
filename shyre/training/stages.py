"""Train a head with Lightning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from pytorch_lightning import Callback, Trainer
from pytorch_lightning.callbacks import EarlyStopping
from pytorch_lightning.loggers import Logger

from shyre.datamodules.base import CandidateDataModule
from shyre.datamodules.graph import GraphDataModule
from shyre.datamodules.table import TableDataModule
from shyre.datamodules.training_set import TrainingSet
from shyre.errors import FileError, ShyreError
from shyre.models.ensemble import Ensemble
from shyre.models.module import HyperedgeClassifier
from shyre.models.scorer import Scorer
from shyre.models.torch_state import private_random_state, seed_on
from shyre.planning.plan import Stage
from shyre.planning.schedule import HEAD, SCREEN, Schedule
from shyre.progress import stage
from shyre.system.fingerprints import code_of, fingerprint, modules_of
from shyre.training.checkpoints import Checkpointing, StartingPoint
from shyre.training.trainer import build_trainer, listed, quiet, run_trainer


@dataclass
class Training:
    """Trains the networks of one model in turn. Each is a *stage*, and the head is the last.

    Attributes:
        logger: a Lightning logger. An earlier stage logs under its name, as in ``screen/val/loss``.
        checkpoints: a folder to save each stage in after each epoch.
        callbacks: Lightning's, for the head's stage.
        ckpt_path: a checkpoint to go on from, which may have had another schedule.
        resume: whether to go on from what this very training left in ``checkpoints``.
        datamodule: what the ``Trainer`` is given in place of each stage's own batches. Its method
            ``serving`` is called with those first.
    """

    schedule: Schedule
    logger: Any = False
    checkpoints: str | PathLike[str] | None = None
    callbacks: Sequence[Callback] = ()
    ckpt_path: str | PathLike[str] | None = None
    resume: bool = True
    datamodule: Any = None
    _finished: dict[str, Any] = field(default_factory=dict, init=False)
    _origins: list[dict[str, Any]] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self._start = StartingPoint.read(Path(self.ckpt_path)) if self.ckpt_path else None
        self.callbacks = [
            *listed(self.callbacks),
            *listed(self.schedule.arguments.get("callbacks")),
        ]
        for callback in self.callbacks:
            if not isinstance(callback, Callback):
                raise ShyreError(f"callbacks: {callback!r} is not a Lightning callback")

    def log_plan(self, plan: Any) -> None:
        """Give each logger the plan as its hyperparameters."""
        for logger in listed(self.logger):
            if isinstance(logger, Logger):
                logger.log_hyperparams(plan.config())

    def follow(
        self,
        stages: dict[str, Stage],
        data: TrainingSet,
        name: str = HEAD,
        trained: Scorer | None = None,
    ) -> Scorer:
        """Train the stage ``name``, after its screen if it has one, and return the trained head.

        Args:
            trained: a trained head of the same shape, whose weights and scaling are the start.
        """
        head, views, screen = stages[name].head, data.views, None
        if name != SCREEN and SCREEN in stages:
            screened = data.with_features(stages[SCREEN].head.features)
            screen = self.follow(stages, screened, SCREEN, trained and trained.screen)
            views = screened.views
        scaling, holdout = trained.scaling if trained else None, self.schedule.holdout_for(head)
        settings = (data, head, stages[name].steps_per_epoch, holdout * head.members)
        batches: CandidateDataModule = TableDataModule(*settings, scaling=scaling)
        if head.takes_graph:
            score = partial(screen.probabilities, device=self.schedule.device()) if screen else None
            with stage("train"):
                priors = [score(view.candidates, view.table) for view in views] if score else None
            batches = GraphDataModule(*settings, priors, scaling=scaling)
        return replace(self.on_batches(name, stages[name], batches, trained), screen=screen)

    def on_batches(
        self, name: str, planned: Stage, batches: CandidateDataModule, trained: Scorer | None = None
    ) -> Scorer:
        """Train the network of one stage on these batches. The result has no screen."""
        head, device, seed = planned.head, self.schedule.device(), batches.data.seed
        with stage("train") as advance, private_random_state(device), quiet():
            seed_on(device, seed)
            ensemble = Ensemble(head, batches.scaling.width, self.schedule.holdout_for(head))
            if trained is not None:
                ensemble.start_from(trained.ensemble)
                self._origins.append(trained.ensemble.state_dict())
            module = HyperedgeClassifier(head, ensemble, "" if name == HEAD else f"{name}/")
            self._fit(name, planned, module, batches, _EachEpoch(seed, advance))
        if not all(weights.isfinite().all() for weights in ensemble.parameters()):
            raise ShyreError("training diverged; lower the head's learning_rate")
        self._finished[name] = module.cpu().float().state_dict()
        return Scorer(head, batches.scaling, ensemble)

    def _fit(
        self,
        name: str,
        planned: Stage,
        module: HyperedgeClassifier,
        batches: CandidateDataModule,
        own: Callback,
    ) -> None:
        saving, start = self._checkpointing(name, planned, batches.data), self._start
        resume = saving.resumable()
        resume = resume if self.resume else None
        if start and name in start.earlier:
            return _load(module, start.earlier[name], start.path)
        if start and name == start.stage:
            _load(module, start.weights, start.path)
            if start.data not in (None, saving.data):
                raise FileError(start.path, "was trained on other data, features or seed")
            resume = resume or start.path
        callbacks = [own, saving, *(self.callbacks if name == HEAD else [])]
        validates = any((b.holdout_keys < batches.held_out).any() for b in batches.validation)
        patience = planned.patience
        if validates and patience and not any(isinstance(c, EarlyStopping) for c in callbacks):
            monitor = module.prefix + "val/loss"
            callbacks.append(EarlyStopping(monitor, 0, patience, check_on_train_epoch_end=False))
        limit = None if validates else 0
        trainer = build_trainer(
            self.schedule, callbacks, logger=self.logger, limit_val_batches=limit
        )
        served = self.datamodule.serving(batches) if self.datamodule else batches
        run_trainer(trainer, module, served, resume)

    def _checkpointing(self, name: str, planned: Stage, data: TrainingSet) -> Checkpointing:
        parts = (data.sampler, data.features, data.preparation)
        of_data = fingerprint(*data.maker.sources, *parts, data.seed)
        if self.checkpoints is None:
            return Checkpointing(None, name, of_data, "", dict(self._finished))
        code = code_of(__name__, *modules_of(planned, *parts, self.callbacks))
        start = self._start and self._start.weights
        whole = fingerprint(
            of_data, planned, self.schedule, code, self._finished, start, self._origins
        )
        path = Path(self.checkpoints, f"{name}.ckpt")
        return Checkpointing(path, name, of_data, whole, dict(self._finished))


def _load(module: HyperedgeClassifier, weights: dict[str, Any], path: Path) -> None:
    try:
        module.load_state_dict(weights)
    except RuntimeError:
        raise FileError(path, "is of another head, or of one with other settings") from None


class _EachEpoch(Callback):
    """Shows progress, and seeds dropout by the epoch, so that resuming changes nothing.

    A training that stops early goes back to its best epoch.
    """

    def __init__(self, seed: int, advance: Callable[[float], None] | None = None) -> None:
        self.seed, self.advance = seed, advance

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return type(self), (self.seed,)  # a spawned process has no progress bar

    def on_train_batch_start(self, trainer: Trainer, module: Any, _batch: Any, step: int) -> None:
        if step == 0:  # any earlier, a loader would draw from the stream, except after a resume
            seed_on(module.device, self.seed * 100_003 + trainer.current_epoch)

    def on_train_epoch_end(self, trainer: Trainer, _module: Any) -> None:
        if self.advance:
            self.advance(trainer.global_step / max(trainer.estimated_stepping_batches, 1))

    def on_fit_end(self, trainer: Trainer, module: Any) -> None:
        if trainer.should_stop and module.best["weights"] is not None:
            module.ensemble.load_state_dict(module.best["weights"])
