"""A Lightning logger for the length of one run."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, OmegaConf

from shyre.configs import build
from shyre.errors import ShyreError
from shyre.progress import stage
from shyre.run.folder import Record
from shyre.run.ledger import LOG_FILES, Ledger
from shyre.training.processes import is_first


def is_main_process(config: DictConfig | None = None) -> bool:
    """Return False in the extra processes of DDP, which only help to train, and else True.

    Given the config of a run on one device it is True, as Slurm's tasks are then separate runs.
    """
    return is_first() or (config is not None and not is_distributed(config))


def is_distributed(config: DictConfig) -> bool:
    """Return True if the config has several processes share the training."""
    alone = config.trainer.devices == 1 and config.trainer.get("num_nodes", 1) == 1
    return not alone and build(config.trainer).processes > 1


@contextmanager
def run_logger(
    config: DictConfig, record: Record, folder: Path, ledger: Ledger | None = None
) -> Iterator[Any]:
    """Yield the configured Lightning logger, with the config logged, and finalise it afterwards.

    That makes each job of a sweep a run of its own in the logger.
    """
    settings = {"save_dir": str(folder)}
    if _is_wandb(config) and config.logger.get("name") is None:
        words = [word for word in record.variant if not word.startswith("logger")]
        settings["name"] = " ".join([record.method, record.data, *words, f"seed={record.seed}"])
    with stage("import"):
        from shyre.training.trainer import act_as_first_process

        act_as_first_process()
        logger = build(config.logger, **settings)
    logs = Path(getattr(logger, "log_dir", None) or folder)
    if ledger and folder in logs.parents:
        ledger.claim(*((logs / name).relative_to(folder).as_posix() for name in LOG_FILES))
    try:
        getattr(logger, "experiment", None)  # some loggers only now look at their arguments
        logger.log_hyperparams(OmegaConf.to_container(config, resolve=True))
    except Exception as error:
        if isinstance(error, TypeError) and "keyword argument" in str(error):
            raise ShyreError(f"logger: {error}") from None
        if type(error).__module__.partition(".")[0] != "wandb":
            raise
        raise ShyreError(f"wandb: {error} (logger.offline=true needs no account)") from None
    failed = True
    try:
        yield logger
        failed = False
    finally:
        logger.finalize("failed" if failed else "success")
        if _is_wandb(config):
            sys.modules["wandb"].finish(exit_code=int(failed))


def log_early_failure(config: DictConfig, record: Record, folder: Path) -> None:
    """Record a failed run in wandb, if that is the logger, for a job that failed before logging."""
    if _is_wandb(config):
        # A fault of the logger's own must not hide the job's.
        with suppress(Exception), run_logger(config, record, folder):
            raise ShyreError(record.error)


def _is_wandb(config: DictConfig) -> bool:
    return str(config.logger.get("_target_")).endswith("WandbLogger")
