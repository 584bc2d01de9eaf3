# @package _global_
# Logs of emails in periods, beside the edge list and the clique cover of each period.
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: periods/email-Enron-30d,periods/email-Enron-7d,periods/email-Eu-7d,periods/email-Eu-1d
      model: gnn,clique-cover,edges
