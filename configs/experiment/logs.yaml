# @package _global_
# A window of each log, plain and with its real counts. The model never saw the query's family.
data:
  train: others
decoder:
  larger: 0.5  # as in the bundled models
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: >-
        logs/contact-high-school,logs/contact-primary-school,logs/email-Enron,logs/email-Eu
      data.weights: null,repeats
      model: gnn,edges
