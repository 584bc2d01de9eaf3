"""One job in its folder: begun, resumed or found finished, and recorded however it ends."""

import hashlib
import time
import zipfile
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from omegaconf import DictConfig, OmegaConf

from shyre.configs import build
from shyre.errors import FileError, TimeLimitError
from shyre.files.atomic import write_text
from shyre.hypergraphs import Hypergraph
from shyre.progress import log, stage, timed
from shyre.run import folder as names
from shyre.run.experiment import experiment
from shyre.run.folder import Record, read_json, write_json
from shyre.run.loggers import is_main_process, log_early_failure, run_logger

_OUTPUTS = (names.METRICS, names.RECONSTRUCTION, names.MODEL)
_CHECKPOINTS = f"{names.CHECKPOINTS}/*.ckpt"
_LOGS = ("logs/version_*/metrics.csv", "logs/version_*/hparams.yaml")


def run_job(config: DictConfig, record: Record, folder: Path) -> dict[str, float]:
    """Run the experiment, keep ``record`` up to date in ``folder``, and return the metrics."""
    if not is_main_process():
        train, query = build(config.data).load(config.seed)
        return experiment(config, train, query, folder)
    # A search can ask for one trial twice at once, and sweeps can overlap.
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(blocking=False)
    except TimeoutError:
        log.info(f"waiting for another run in {folder} to end")
        lock.acquire()
    try:
        return _run(config, record, folder)
    finally:
        lock.release()


def _run(config: DictConfig, record: Record, folder: Path) -> dict[str, float]:
    started, earlier = time.perf_counter(), _earlier(folder)
    try:
        with timed() as times:
            train, query = _read(config, record)
            resumes = bool(config.resume and earlier and earlier.fingerprint == record.fingerprint)
            if resumes and earlier and (metrics := _finished(earlier, folder)):
                log.info("this run has finished before; resume=false runs it again")
                record.status = "finished"
                return metrics
            _begin(config, record, folder, resumes)
            with run_logger(config, record, folder) as logger:
                metrics = experiment(config, train, query, folder, logger)
                metrics |= {f"time/{name}": seconds for name, seconds in times.items()}
                metrics["time/total"] = time.perf_counter() - started
                write_json(folder / names.METRICS, metrics)
                logger.log_metrics(metrics)
    except Exception as error:
        record.status = "timed out" if isinstance(error, TimeLimitError) else "failed"
        record.error = str(error) or type(error).__name__
        # A run that could not even read its data leaves an earlier run's folder as it was.
        if record.fingerprint or not (earlier and earlier.fingerprint):
            record.write(folder)
        if not record.fingerprint:
            log_early_failure(config, record, folder)
        raise
    record.status = "finished"
    record.write(folder)
    return metrics


def _earlier(folder: Path) -> Record | None:
    if not (folder / names.RECORD).exists() and any(folder.glob(_CHECKPOINTS)):
        raise FileError(folder, "holds checkpoints that are not a shyre run's; use another folder")
    with suppress(FileError):
        return Record.read(folder)
    return None


def _read(config: DictConfig, record: Record) -> tuple[Hypergraph, Hypergraph]:
    with stage("read"):
        data = build(config.data)
        train, query = data.load(config.seed)
    record.fingerprint = _fingerprint(config, train, query)
    if data.as_published:  # the paper's only figure with multiplicities is peeling's
        figures = data.published.items()
        record.published = {k: v for k, v in figures if (k == "peeling") == data.multiplicity}
    return train, query


def _finished(earlier: Record, folder: Path) -> dict[str, float] | None:
    if earlier.status == "finished" and (folder / names.RECONSTRUCTION).exists():
        with suppress(FileError):
            return read_json(folder / names.METRICS)
    return None


def _begin(config: DictConfig, record: Record, folder: Path, resumes: bool) -> None:
    """Clear an earlier run's files before ``run.json`` could vouch for them."""
    if (folder / names.RECORD).exists():
        for pattern in _OUTPUTS if resumes else (*_OUTPUTS, _CHECKPOINTS, *_LOGS):
            for stale in folder.glob(pattern):
                stale.unlink()
    for checkpoint in folder.glob(_CHECKPOINTS):
        if not zipfile.is_zipfile(checkpoint):  # cut off by a kill or a full disk
            log.warning(f"{checkpoint} is damaged, so that training starts again")
            checkpoint.unlink()
    record.write(folder)
    write_text(folder / names.CONFIG, OmegaConf.to_yaml(config, resolve=True))


def _fingerprint(config: DictConfig, *hypergraphs: Hypergraph) -> str:
    """Of everything that the result depends on, but the code."""
    keys = [str(key) for key in config if key not in ("resume", "cache", "logger", "objective")]
    settings = {key: OmegaConf.to_container(config, resolve=True)[key] for key in keys}  # type: ignore[index,call-overload]
    digest = hashlib.sha256(repr(settings).encode())
    for hypergraph in hypergraphs:
        for array in (hypergraph.hyperedges.hashes(), hypergraph.occurrences):
            digest.update(array.tobytes())
        digest.update("\n".join(map(str, hypergraph.labels)).encode(errors="replace"))
    return digest.hexdigest()
