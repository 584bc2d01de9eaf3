# @package _global_
# The paper's recipe: its sampler and budget, one training graph, its features, a cut at 0.5.
defaults:
  - override /model: motif
  - override /sampler: paper
  - override /decoder: threshold

sampler:
  budget: ${data.budget}
preparation:
  views: 1
  all_cliques: true
trainer:
  max_epochs: 20
  steps_per_epoch: 100
  patience: null
