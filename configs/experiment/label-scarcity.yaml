# @package _global_
# Train on a fifth of the training hyperedges.
data:
  label_fraction: 0.2
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: dblp,hosts,enron
