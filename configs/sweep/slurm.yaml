# @package _global_
# One Slurm job array. The sweep's folder must be on a file system that the nodes share.
defaults:
  - override /hydra/launcher: submitit_slurm

hydra:
  mode: MULTIRUN
  launcher:
    partition: null
    account: null
    cpus_per_task: 4
    mem_gb: 16
    timeout_min: 120
    max_num_timeout: 3  # a job that is put back in the queue resumes from its checkpoint
    array_parallelism: 32
  job:
    env_set:
      OMP_NUM_THREADS: ${hydra.launcher.cpus_per_task}
