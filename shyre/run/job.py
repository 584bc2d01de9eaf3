"""One job in its folder: begun, resumed or found finished, and recorded however it ends."""

import hashlib
import time
from contextlib import suppress
from pathlib import Path

from omegaconf import DictConfig, OmegaConf

from shyre.configs import build
from shyre.errors import FileError, TimeLimitError
from shyre.files.atomic import write_text
from shyre.hypergraphs import Hypergraph
from shyre.progress import log, stage, timed
from shyre.run import folder as names
from shyre.run.experiment import experiment
from shyre.run.folder import Record, read_json, write_json
from shyre.run.loggers import is_main_process, run_logger


def run_job(config: DictConfig, record: Record, folder: Path) -> dict[str, float]:
    """Run the experiment, keep ``record`` up to date in ``folder``, and return the metrics."""
    started, earlier = time.perf_counter(), None
    with suppress(FileError):
        earlier = Record.read(folder)
    try:
        with timed() as times:
            with stage("read"):
                data = build(config.data)
                train, query = data.load(config.seed)
            if not is_main_process():
                return experiment(config, train, query, folder)
            record.fingerprint = _fingerprint(config, train, query)
            if data.as_published:  # the paper's only figure with multiplicities is peeling's
                figures = data.published.items()
                record.published = {
                    k: v for k, v in figures if (k == "peeling") == data.multiplicity
                }
            resumes = config.resume and earlier and earlier.fingerprint == record.fingerprint
            if resumes and earlier and earlier.status == "finished":
                with suppress(FileError):
                    metrics = read_json(folder / names.METRICS)
                    log.info("this run has finished before; resume=false runs it again")
                    record.status = "finished"
                    return metrics
            _begin(config, record, folder, keep_checkpoints=bool(resumes))
            with run_logger(config, folder) as logger:
                metrics = experiment(config, train, query, folder, logger)
                metrics |= {f"time/{name}": seconds for name, seconds in times.items()}
                metrics["time/total"] = time.perf_counter() - started
                logger.log_metrics(metrics)
    except Exception as error:
        record.status = "timed out" if isinstance(error, TimeLimitError) else "failed"
        record.error = str(error) or type(error).__name__
        # A run that could not even read its data leaves an earlier run's folder as it was.
        if is_main_process() and (record.fingerprint or earlier is None):
            record.write(folder)
        raise
    write_json(folder / names.METRICS, metrics)
    record.status = "finished"
    record.write(folder)
    return metrics


def _begin(config: DictConfig, record: Record, folder: Path, keep_checkpoints: bool) -> None:
    if not keep_checkpoints:
        for stale in (folder / names.CHECKPOINTS).glob("*.ckpt"):
            stale.unlink()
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
