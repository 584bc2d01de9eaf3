"""The Hydra entry point."""

import hashlib
import os
import re
import sys
from pathlib import Path

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from shyre.errors import ShyreError
from shyre.progress import shown
from shyre.run.folder import Record
from shyre.run.summary import print_summary


def folder_name(overrides: str) -> str:
    """A job's overrides as one safe folder name, so that a sweep finds its runs again."""
    safe = re.sub(r"[^\w=,.+-]", "_", overrides)
    if safe == overrides and 0 < len(safe) <= 150:
        return safe
    return f"{safe[:150]}_{hashlib.sha256(overrides.encode()).hexdigest()[:8]}"


OmegaConf.register_new_resolver("folder_name", folder_name, replace=True)


def task(config: DictConfig) -> float:
    """Run one job, and return its ``objective`` for a sweeper to maximise."""
    from shyre.run.job import run_job

    if not isinstance(config.seed, int) or config.seed < 0:
        raise ShyreError(f"seed must be a whole number from 0 up, not {config.seed!r}")
    if not str(config.objective).startswith("val/"):
        raise ShyreError("objective must be a val/ metric: the query is for scoring only")
    job = HydraConfig.get()
    variant = [o for o in job.overrides.task if o.split("=")[0] not in ("model", "data", "seed")]
    method, folder = job.runtime.choices["model"], Path(job.runtime.output_dir)
    record = Record(method, config.data.name, variant, config.seed, directory=job.runtime.cwd)
    with shown():
        metrics = run_job(config, record, folder)
    if metrics:
        print_summary(record, metrics, folder)
    return metrics.get(config.objective, float("nan"))


def launch() -> None:
    """Run Hydra, and turn what is the input's fault into one line and a non-zero exit."""
    os.environ["HYDRA_FULL_ERROR"] = "1"  # or Hydra would print a traceback itself
    try:
        hydra.main("pkg://shyre.configs", "train", version_base="1.3")(task)()
    except (ShyreError, HydraException, OmegaConfBaseException, OSError) as error:
        text = str(error).split("Config search path")[0].split("See https://")[0]
        sys.exit(f"error: {' '.join(text.split())}")
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
