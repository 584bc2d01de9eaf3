"""One job in its folder: starting it, resuming it or reusing its result, and recording its end."""

import time
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from filelock import FileLock
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf

from shyre.configs import build
from shyre.datasets import Data
from shyre.datasets.leaks import SHARED, leak_warning, shared
from shyre.errors import FileError, TimeLimitError
from shyre.fitted import pretrained
from shyre.hypergraphs import Graph, Hypergraph
from shyre.progress import log, stage, timed
from shyre.run import folder as names
from shyre.run.experiment import experiment
from shyre.run.folder import Record, read_json, write_json
from shyre.run.keys import targets
from shyre.run.ledger import CHECKPOINTS, LOG_FILES, OUTPUTS, SETTINGS, Ledger
from shyre.run.loggers import is_main_process, log_early_failure, run_logger
from shyre.system.atomic import write_text
from shyre.system.fingerprints import code_of, fingerprint
from shyre.weights import CONFIDENCE

_LOCK = ".lock"
_NO_BEARING = ("resume", "cache", "logger", "objective")
_INPUTS = ("inputs", "query_inputs")
_ENDINGS: dict[type, str] = {TimeLimitError: "timed out", KeyboardInterrupt: "interrupted"}


def run_job(config: DictConfig, record: Record, folder: Path) -> dict[str, float]:
    """Run the experiment, keep ``record`` up to date in ``folder``, and return the metrics."""
    if not is_main_process(config):
        return _help(config, record, folder)
    with _alone_in(folder):
        ledger = Ledger(folder)
        ledger.check()
        earlier = _earlier(folder)
        ledger.claim(names.RECORD)
        try:
            return _run(config, record, ledger, earlier)
        finally:
            ledger.close(finished=record.status == "finished")


def _help(config: DictConfig, record: Record, folder: Path) -> dict[str, float]:
    """Take part in the training as one of DDP's extra processes, and return no metrics.

    It decides by itself whether the run resumes or has finished, as the first process does.
    Otherwise it would wait for a training that never starts.
    """
    _, train, query = _read(config, record)
    try:
        Ledger(folder).check()
    except FileError:
        time.sleep(1)  # the first process may have been entering its files
        Ledger(folder).check()
    earlier = _earlier(folder)
    resumes = _resumes(config, record, earlier)
    if not (resumes and earlier and _finished(earlier, folder)):
        same = DictConfig(OmegaConf.merge(config, {"resume": resumes}))
        experiment(same, train, query, folder)
    with suppress(OSError):  # Slurm's tasks start apart, so each had a folder named for its time
        folder.rmdir()
    return {}


def _earlier(folder: Path) -> Record | None:
    return Record.read(folder) if (folder / names.RECORD).exists() else None


def _resumes(config: DictConfig, record: Record, earlier: Record | None) -> bool:
    return bool(config.resume and earlier and earlier.fingerprint == record.fingerprint)


def _alone_in(folder: Path) -> AbstractContextManager[object]:
    """Lock the run folder, waiting for any other job in it, and return the held lock.

    A search can ask for one trial twice at once, and sweeps can overlap.
    """
    path = folder / _LOCK
    if not (folder / names.RECORD).exists() and not (path.exists() and not path.stat().st_size):
        Ledger(folder).check(_LOCK, _log_name())  # before this job touches either
    lock = FileLock(path)
    try:
        return lock.acquire(blocking=False)
    except TimeoutError:
        log.info(f"waiting for another run in {folder} to end")
        return lock.acquire()


def _run(
    config: DictConfig, record: Record, ledger: Ledger, earlier: Record | None
) -> dict[str, float]:
    started, folder = time.perf_counter(), ledger.folder
    try:
        with timed() as times:
            data, train, query = _read(config, record)
            overlap = {} if data.train is data.query is None else {SHARED: shared(train, query)}
            if warning := leak_warning(overlap):
                log.warning(warning)
            resumes = _resumes(config, record, earlier)
            if resumes and earlier and (metrics := _finished(earlier, folder)):
                log.info("this run has finished before; resume=false runs it again")
                record.status = "finished"
                return metrics
            _begin(config, record, ledger, resumes)
            with run_logger(config, record, folder, ledger) as logger:
                metrics = experiment(config, train, query, folder, logger, data=data)
                metrics |= overlap
                metrics |= {f"time/{name}": seconds for name, seconds in times.items()}
                metrics["time/total"] = time.perf_counter() - started
                write_json(folder / names.METRICS, metrics)
                logger.log_metrics(metrics)
    except (Exception, KeyboardInterrupt) as error:
        record.status = _ENDINGS.get(type(error), "failed")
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


def _read(config: DictConfig, record: Record) -> tuple[Data, Hypergraph, Hypergraph]:
    with stage("import"):  # a DataModule brings in torch and Lightning
        data = build(config.data)
    with stage("read"):
        train, query = data.load(config.seed)
        measured = data.graph_of(query, config.seed) if data.kind == CONFIDENCE else None
    record.fingerprint = _fingerprint(config, (train, query), measured)
    if data.as_published:  # the paper's only figure with multiplicities is peeling's
        figures = data.published.items()
        record.published = {k: v for k, v in figures if (k == "peeling") == bool(data.kind)}
    return data, train, query


def _finished(earlier: Record, folder: Path) -> dict[str, float] | None:
    if earlier.status == "finished" and (folder / names.RECONSTRUCTION).exists():
        with suppress(FileError):
            return read_json(folder / names.METRICS)
    return None


def _begin(config: DictConfig, record: Record, ledger: Ledger, resumes: bool) -> None:
    """Delete an earlier run's outputs, and only then write this run's record and settings."""
    ledger.remove(*OUTPUTS)
    if not resumes:
        start = Path(config.ckpt_path) if config.get("ckpt_path") else None
        ledger.remove(*CHECKPOINTS, *(f"logs/*/{name}" for name in LOG_FILES), spare=start)
    ledger.claim(*SETTINGS, *OUTPUTS, *CHECKPOINTS)
    record.write(ledger.folder)
    write_text(ledger.folder / names.CONFIG, OmegaConf.to_yaml(config, resolve=True))
    if HydraConfig.initialized():  # Hydra's own files, which it would write into any folder
        parts = (config, HydraConfig.instance().cfg, HydraConfig.get().overrides.task)
        (ledger.folder / _log_name()).touch()
        (ledger.folder / ".hydra").mkdir(exist_ok=True)
        for name, part in zip(SETTINGS[1:], parts, strict=True):
            write_text(ledger.folder / name, OmegaConf.to_yaml(part))


def _log_name() -> str:
    return f"{HydraConfig.get().job.name if HydraConfig.initialized() else 'train'}.log"


def _fingerprint(
    config: DictConfig, hypergraphs: Sequence[Hypergraph], measured: Graph | None
) -> str:
    """Return a digest of the settings, code, data and stored models that the result depends on."""
    whole = OmegaConf.to_container(config, resolve=True)
    assert isinstance(whole, dict)
    settings = {key: value for key, value in whole.items() if key not in _NO_BEARING}
    code = code_of(experiment.__module__, *(name.rpartition(".")[0] for name in targets(settings)))
    labels = ["\n".join(map(str, hypergraph.labels)) for hypergraph in hypergraphs]
    start = str(config.get("start") or "")
    paths = [Path(config.get("ckpt_path") or ""), Path(start)]
    paths += [Path(str(file)) for key in _INPUTS for file in config.data.get(key, {}).values()]
    paths += sorted({pretrained.file_of(n) for n in pretrained.NAMES if start in (n, "auto")})
    stored = [path.is_file() and path.read_bytes() for path in paths]
    return fingerprint(settings, code, hypergraphs, labels, stored, measured)
