"""A Lightning logger for the length of one run."""

import os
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


def is_main_process() -> bool:
    """False in the extra processes that DDP starts, which only help to train."""
    return os.environ.get("RANK", os.environ.get("LOCAL_RANK", "0")) == "0"


@contextmanager
def run_logger(config: DictConfig, record: Record, folder: Path) -> Iterator[Any]:
    """The configured logger, ended with the run, so that each job of a sweep is its own run."""
    settings = {"save_dir": str(folder)}
    if _is_wandb(config) and config.logger.get("name") is None:
        words = [word for word in record.variant if not word.startswith("logger")]
        settings["name"] = " ".join([record.method, record.data, *words, f"seed={record.seed}"])
    with stage("import"):
        logger = build(config.logger, **settings)
    try:
        logger.log_hyperparams(OmegaConf.to_container(config, resolve=True))
    except Exception as error:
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
    """Show in wandb a job that failed before its logger began."""
    if _is_wandb(config):
        # A fault of the logger's own must not hide the job's.
        with suppress(Exception), run_logger(config, record, folder):
            raise ShyreError(record.error)


def _is_wandb(config: DictConfig) -> bool:
    return str(config.logger.get("_target_")).endswith("WandbLogger")
