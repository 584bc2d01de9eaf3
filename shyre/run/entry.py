"""The Hydra entry point."""

import gc
import hashlib
import os
import re
import sys
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.utils import JobReturn, JobStatus
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from shyre.component.auto import AUTO
from shyre.errors import ShyreError
from shyre.progress import shown, tolerate_any_text
from shyre.run.folder import Record
from shyre.run.keys import check_keys
from shyre.run.search import failed_trials_reported
from shyre.run.summary import print_summary
from shyre.system.process import interrupts_unmasked, start_and_end_quickly
from shyre.weights import kind_of

_NO_VARIANT = ("model", "data", "seed", "sweep", "resume")
_NO_PLUGIN = re.compile(r"Could not find 'hydra/(launcher|sweeper)/(joblib|submitit_\w+|optuna)'")


def folder_name(overrides: str) -> str:
    """Turn a job's overrides into a safe folder name, the same each time, so sweeps can resume."""
    safe = re.sub(r"[^\w=,.+-]", "_", overrides, flags=re.ASCII)
    if safe == overrides and 0 < len(safe) <= 150:
        return safe
    return f"{safe[:150]}_{hashlib.sha256(os.fsencode(overrides)).hexdigest()[:8]}"


OmegaConf.register_new_resolver("folder_name", folder_name, replace=True)


def task(config: DictConfig) -> float:
    """Run one job, and return its ``objective`` for a sweeper to maximise."""
    start_and_end_quickly()  # a launcher may run this in a process of its own
    tolerate_any_text()
    job = HydraConfig.get()
    try:
        return _task(config)
    except ShyreError as error:
        if job.mode != RunMode.MULTIRUN:
            raise
        # A sweep ends with its first failure only, so each is also listed among the summaries.
        failure = ShyreError(f"{' '.join(job.overrides.task)}: {error}")
        print(f"Failed: {failure}", flush=True)
        raise failure from None
    finally:
        if job.mode == RunMode.MULTIRUN:
            gc.collect()  # a Trainer and its data refer to each other, and would pile up


def _task(config: DictConfig) -> float:
    from shyre.observations import Observations
    from shyre.run.job import run_job
    from shyre.run.loggers import is_distributed

    job = HydraConfig.get()
    check_keys(config)
    if not isinstance(config.seed, int) or config.seed < 0:
        raise ShyreError(f"seed must be a whole number from 0 up, not {config.seed!r}")
    objective = config.objective
    if objective == AUTO:
        observed = Observations(weights=kind_of(config.data.get("weights")))
        objective = f"val/{observed.projection.SCORE}"
    if not str(objective).startswith("val/"):
        raise ShyreError("objective must be a val/ metric: the query is for scoring only")
    if job.mode == RunMode.MULTIRUN and is_distributed(config):
        raise ShyreError("DDP starts the whole command again for each device, so it cannot sweep")
    variant = [o for o in job.overrides.task if o.split("=")[0] not in _NO_VARIANT]
    variant += [f"config={job.job.config_name}"] * (job.job.config_name != "train")
    method, folder = job.runtime.choices["model"], Path(job.runtime.output_dir)
    record = Record(method, config.data.name, variant, config.seed, directory=job.runtime.cwd)
    with shown():
        metrics = run_job(config, record, folder)
    if metrics:
        print_summary(record, metrics, folder)
    if job.runtime.choices["hydra/sweeper"] != "basic" and objective not in metrics:
        raise ShyreError(f"{method} gives no {objective} for a search to maximise")
    return metrics.get(objective, float("nan"))


def _result(job: JobReturn) -> Any:
    """Return a job's value or raise its error, without the line that Hydra's own getter prints."""
    if job.status == JobStatus.FAILED:
        raise job._return_value
    return job._return_value


def launch() -> None:
    """Run Hydra. An error in the user's input ends in a one-line message and a non-zero exit."""
    tolerate_any_text()
    os.environ["HYDRA_FULL_ERROR"] = "1"  # or Hydra would print a traceback itself
    JobReturn.return_value = JobReturn.return_value.getter(_result)  # type: ignore[attr-defined,method-assign]
    try:
        with interrupts_unmasked(), failed_trials_reported():
            hydra.main("pkg://shyre.configs", "train", version_base="1.3")(task)()
    except (ShyreError, HydraException, OmegaConfBaseException, OSError) as error:
        if _NO_PLUGIN.search(str(error)):
            sys.exit("error: this sweep needs the `sweeps` extra: pip install '.[sweeps]'")
        text = str(error) or str(error.__cause__)
        text = text.split("Config search path")[0].split("See https://")[0]
        sys.exit(f"error: {' '.join(text.split())}")
    except BrokenExecutor:
        sys.exit("error: a job was killed, perhaps for lack of memory; the same command goes on")
    except RuntimeError as error:
        if not (type(error).__module__.startswith("submitit") or '"srun"' in str(error)):
            raise
        sys.exit(f"error: {str(error).strip().splitlines()[0]}")
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
