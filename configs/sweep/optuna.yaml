# @package _global_
# A search for the settings that maximise `objective`, a score on the training hypergraph.
defaults:
  - override /hydra/sweeper: optuna

start: null  # or only the trials with the bundled network would start from it

hydra:
  mode: MULTIRUN
  sweep:
    dir: runs/search
  sweeper:
    direction: maximize
    n_trials: 20        # completed trials in all, those before a stop included
    n_jobs: 1           # trials asked for at once; raise it with sweep=[optuna,joblib]
    max_failure_rate: 1.0
    storage: null       # null is optuna.db in the sweep's folder
    study_name: null    # null is a name made from the overrides and the search space
    sampler:
      seed: 0
    params:             # a key that the head lacks is left out
      model.learning_rate: tag(log, interval(0.001, 0.03))
      model.weight_decay: tag(log, interval(0.01, 10))
      model.hidden: choice(32, 48, 100)
  callbacks:
    search:
      _target_: shyre.run.search.ResumableSearch
