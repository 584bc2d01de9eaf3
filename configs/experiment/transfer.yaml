# @package _global_
# Train on one data set, and reconstruct another.
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: >-
        transfer/dblp-to-mag10,transfer/dblp-to-cora,transfer/hschool-to-pschool,
        transfer/pschool-to-hschool,transfer/enron-to-email-Eu
