# From the checkout: wandb sweep examples/wandb-sweep.yaml, then the `wandb agent` that it prints.
project: shyre
program: train.py
method: bayes
run_cap: 20
metric:
  name: val/jaccard
  goal: maximize
parameters:
  model.learning_rate: {distribution: log_uniform_values, min: 0.001, max: 0.03}
  model.weight_decay: {distribution: log_uniform_values, min: 0.01, max: 10}
  model.hidden: {values: [32, 48, 100]}
command:
  - ${env}
  - ${interpreter}
  - ${program}
  - logger=wandb
  - model=gnn
  - data=enron
  - ${args_no_hyphens}
