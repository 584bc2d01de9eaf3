"""A Lightning logger for the length of one run."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, OmegaConf

from shyre.configs import build
from shyre.progress import stage


def is_main_process() -> bool:
    """False in the extra processes that DDP starts, which only help to train."""
    return os.environ.get("LOCAL_RANK", "0") == "0"


@contextmanager
def run_logger(config: DictConfig, folder: Path) -> Iterator[Any]:
    """The configured logger, ended with the run, so that each job of a sweep is its own run."""
    with stage("import"):
        logger = build(config.logger, save_dir=str(folder))
    failed = True
    try:
        logger.log_hyperparams(OmegaConf.to_container(config, resolve=True))
        yield logger
        failed = False
    finally:
        logger.finalize("failed" if failed else "success")
        if (wandb := sys.modules.get("wandb")) and wandb.run:
            wandb.finish(exit_code=int(failed))
