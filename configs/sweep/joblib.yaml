# @package _global_
# Jobs side by side on this machine. Each gets cores / n_jobs threads, unless OMP_NUM_THREADS is set.
defaults:
  - override /hydra/launcher: joblib

hydra:
  mode: MULTIRUN
  launcher:
    n_jobs: 2
    batch_size: 1  # jobs that had finished before take no time, which misleads joblib's batching
