"""Which of a distributed training's processes this is, by the variables that its launcher set."""

import os


def slurm_tasks() -> int:
    """Return how many copies of this command Slurm started: 1 in a batch script or a shell."""
    in_script = os.environ.get("ENVIRONMENT") == "BATCH" and "SLURM_STEP_ID" not in os.environ
    if in_script or "SLURM_PROCID" not in os.environ or by_torchrun():
        return 1
    return int(os.environ.get("SLURM_STEP_NUM_TASKS") or os.environ.get("SLURM_NTASKS") or 1)


def by_torchrun() -> bool:
    """Return whether ``torchrun`` started this process."""
    return "TORCHELASTIC_RUN_ID" in os.environ


def is_first() -> bool:
    """Return whether this is the process of rank 0, given that training is distributed."""
    if slurm_tasks() > 1:
        return os.environ["SLURM_PROCID"] == "0"
    return all(os.environ.get(name, "0") == "0" for name in ("RANK", "LOCAL_RANK", "NODE_RANK"))
