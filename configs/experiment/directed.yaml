# @package _global_
# Mail, reactions, citations and paths from their arrows and counts. The baselines take each arrow
# for a group, and split the counts greedily. no-messages is gnn without its rounds of messages.
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: >-
        directed/enron-mail-1d,directed/enron-mail-7d,directed/email-Eu-dept1-1d,directed/email-Eu-dept1-7d,
        directed/iAF692,directed/iJO1366,directed/citations,directed/wikispeedia
      model: gnn,no-messages,greedy-split,edges
