# @package _global_
# Budget tuning for the paper's count head: choose by val/jaccard, on a held-out tenth.
defaults:
  - paper
  - paper/count
  - override /model: count
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: enron,hosts
      sampler.budget: 300,1000,3000,10000,30000
