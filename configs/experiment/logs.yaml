# @package _global_
# A window of each log, plain and with its real counts. The model never saw the query's family.
data:
  train: others
decoder:  # as in the bundled models
  larger: 0.5
  guess_singles: false
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: >-
        logs/contact-high-school,logs/contact-primary-school,logs/email-Enron,logs/email-Eu
      data.weights: null,repeats
      model: gnn,edges
