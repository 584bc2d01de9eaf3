# @package _global_
# A rehearsal of sweep=slurm on this machine. All jobs start at once, so keep it small.
defaults:
  - override /hydra/launcher: submitit_local

hydra:
  mode: MULTIRUN
  launcher:
    cpus_per_task: 1
    timeout_min: 120
  job:
    env_set:
      OMP_NUM_THREADS: ${hydra.launcher.cpus_per_task}
