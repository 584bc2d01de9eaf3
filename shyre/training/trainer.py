"""Lightning's ``Trainer``, built from a schedule and shielded from other jobs on a cluster."""

import csv
import logging
import os
import signal
import socket
import threading
import uuid
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pytorch_lightning import Callback, LightningDataModule, LightningModule, Trainer
from pytorch_lightning.callbacks import Checkpoint, ModelSummary, ProgressBar
from pytorch_lightning.loggers import CSVLogger
from pytorch_lightning.plugins.environments import (
    ClusterEnvironment,
    LightningEnvironment,
    SLURMEnvironment,
    TorchElasticEnvironment,
)
from pytorch_lightning.utilities import rank_zero_only
from pytorch_lightning.utilities.exceptions import MisconfigurationException, SIGTERMException
from torch import distributed

from shyre.errors import FileError, ShyreError
from shyre.planning.schedule import Schedule
from shyre.training.processes import by_torchrun, slurm_tasks

_LOOPBACK = "127.0.0.1"
_kept: dict[str, distributed.Store] = {}  # the process group outlives a fit, and needs its store


def build_trainer(schedule: Schedule, callbacks: list[Callback], **defaults: Any) -> Trainer:
    """Build a ``Trainer`` that prints and writes nothing, unless a callback or argument asks to.

    Args:
        defaults: arguments that hold where the schedule has none of that name.
    """
    if root := schedule.arguments.get("default_root_dir"):
        for left in Path(root).glob("*hpc_ckpt_*"):
            raise FileError(left, "would be resumed under Slurm; choose another default_root_dir")
    features = {"checkpointing": Checkpoint, "progress_bar": ProgressBar}
    features |= {"model_summary": ModelSummary}
    plugins = listed(schedule.arguments.get("plugins"))
    if not any(isinstance(plugin, ClusterEnvironment) for plugin in plugins):
        plugins.append(_environment(schedule))
    arguments = {
        "num_sanity_val_steps": 0,
        "log_every_n_steps": min(schedule.steps_per_epoch, 50),
        # Under Slurm, Lightning resumes from any hpc_ckpt_*.ckpt in its root folder.
        "default_root_dir": Path("lightning_logs", uuid.uuid4().hex),
        **{f"enable_{k}": any(isinstance(c, v) for c in callbacks) for k, v in features.items()},
        **defaults,
        **schedule.arguments,
        "callbacks": [*callbacks, _KeepTermination()],
        "plugins": plugins,
    }
    try:
        return Trainer(
            accelerator=schedule.accelerator,
            devices=schedule.devices,
            strategy=schedule.strategy,
            max_epochs=schedule.max_epochs,
            **arguments,
        )
    except (MisconfigurationException, ValueError, TypeError, ModuleNotFoundError) as error:
        raise ShyreError(f"trainer: {' '.join(str(error).split())}") from None


def run_trainer(
    trainer: Trainer, module: LightningModule, data: LightningDataModule, resume: Path | None
) -> None:
    """Run ``trainer.fit``, from the checkpoint ``resume`` if there is one.

    Ctrl-C and SIGTERM raise ``KeyboardInterrupt``, and a bad setting a one-line ``ShyreError``.
    """
    try:
        with _on_loopback(trainer):
            trainer.fit(module, datamodule=data, ckpt_path=resume, weights_only=True)
    except SystemExit as stop:
        if isinstance(stop, SIGTERMException) or isinstance(stop.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise
    except (MisconfigurationException, RuntimeError) as error:
        if isinstance(error, RuntimeError) and not str(error).startswith("Early stopping"):
            raise
        raise ShyreError(f"trainer: {' '.join(str(error).split())}") from None
    # Under ddp_spawn another process wrote the log, so this one has yet to learn its columns.
    for logger in trainer.loggers:
        if isinstance(logger, CSVLogger) and trainer.is_global_zero:
            with suppress(OSError), Path(logger.experiment.metrics_file_path).open() as file:
                logger.experiment.metrics_keys = next(csv.reader(file), [])


def listed(value: Any) -> list[Any]:
    """Return a new list of the items in ``value``, without any that are None.

    ``value`` may be None, one item, a list or tuple, or a config's dict of items by name.
    """
    items = list(value.values()) if isinstance(value, dict) else value
    return [i for i in (items if isinstance(items, list | tuple) else [items]) if i is not None]


def act_as_first_process() -> None:
    """Set this process's rank to 0. Lightning's loggers write nothing in other Slurm tasks."""
    rank_zero_only.rank = 0  # type: ignore[attr-defined]


def _environment(schedule: Schedule) -> ClusterEnvironment:
    """Return the cluster environment that says who starts the processes: Lightning or a launcher.

    Left to itself, Lightning takes any Slurm variable as a sign that ``srun`` started them.
    """
    if schedule.processes == 1:
        act_as_first_process()
        return LightningEnvironment()
    if by_torchrun():
        return TorchElasticEnvironment()
    if slurm_tasks() == 1:
        return LightningEnvironment()
    if slurm_tasks() != schedule.processes:
        raise ShyreError(
            f"Slurm started {slurm_tasks()} tasks, but trainer.devices and num_nodes ask for "
            f"{schedule.processes} processes; start one task for each, or one in all"
        )
    return _SlurmTasks(auto_requeue=False)


@contextmanager
def _on_loopback(trainer: Trainer) -> Iterator[None]:
    """Make a distributed fit on one machine listen only on the loopback interface, in this block.

    The store at which torch's processes meet would listen on every interface, whatever
    ``MASTER_ADDR`` says. So the first process opens one on a socket of its own, and all join that
    as they would join the store of ``torchrun``. A fit on several machines is left as it is.
    """
    cluster = getattr(trainer.strategy, "cluster_environment", None)
    spread = slurm_tasks() > 1 and os.environ.get("SLURM_STEP_NUM_NODES", "1") != "1"
    if cluster is None or trainer.num_nodes > 1 or spread or distributed.is_initialized():
        yield
        return
    interface = socket.if_indextoname(1)  # "lo" on Linux, "lo0" on macOS
    settings = {"GLOO_SOCKET_IFNAME": interface, "NCCL_SOCKET_IFNAME": interface}
    if isinstance(cluster, LightningEnvironment | SLURMEnvironment):
        port = cluster.main_port if cluster.creates_processes_externally else 0
        if trainer.is_global_zero:
            listener = socket.create_server((_LOOPBACK, port))
            port, handle = listener.getsockname()[1], listener.detach()
            _kept["store"] = distributed.TCPStore(_LOOPBACK, port, 1, True, master_listen_fd=handle)
        settings |= {"MASTER_ADDR": _LOOPBACK, "MASTER_PORT": str(port)}
        settings |= {"TORCHELASTIC_USE_AGENT_STORE": "True", "TORCHELASTIC_RESTART_COUNT": "0"}
    before = {name: os.environ[name] for name in settings if name in os.environ}
    os.environ.update(settings)
    try:
        yield
    finally:
        for name in settings:
            os.environ.pop(name, None)
        os.environ.update(before)


class _SlurmTasks(SLURMEnvironment):
    """Lightning's Slurm environment, but it accepts ``--ntasks`` as well as tasks per node.

    :func:`_environment` has already checked the number of tasks.
    """

    @staticmethod
    def _validate_srun_variables() -> None:
        pass

    def world_size(self) -> int:
        return slurm_tasks()


class _KeepTermination(Callback):
    """Restores the caller's SIGTERM handler, such as submitit's, once training starts.

    Lightning would otherwise stop at SIGTERM even where the caller handles it.
    """

    def __init__(self) -> None:
        self.handler = signal.getsignal(signal.SIGTERM)

    def on_train_start(self, trainer: Trainer, pl_module: LightningModule) -> None:
        in_main_thread = threading.current_thread() is threading.main_thread()
        if in_main_thread and self.handler not in (None, signal.SIG_DFL):
            signal.signal(signal.SIGTERM, self.handler)

    on_sanity_check_start = on_train_start


@contextmanager
def quiet() -> Iterator[None]:
    """Silence Lightning's banners and warnings, such as advice on workers that is of no use here.

    The loaders give whole batches, and so need no workers.
    """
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
