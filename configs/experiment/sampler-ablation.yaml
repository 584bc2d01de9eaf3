# @package _global_
# The paper's motif head, with simpler samplers at the same budget.
defaults:
  - paper
  - paper/motif
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: dblp,hosts,enron
      sampler: random,small,head-tail
