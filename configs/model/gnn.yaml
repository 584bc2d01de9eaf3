_target_: shyre.models.gnn.GNNHead
features:
  - _target_: shyre.features.OverlapFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
layer: competition   # our own, or PyG's gat or sage
hidden: auto         # 32, or as in the model that training starts from
rounds: 4
shared: true         # one set of weights for all rounds
through_edges: true
through_nodes: true
through_cliques: false
through_periods: auto  # between a group's appearances, if the graph has times
through_counts: auto   # compare counts with expected occurrences: no, or as in that model
jitter: auto         # noise on the scaled features in training: 0.4, or less for large data
dropout: 0.0
screen_cut: 0.02     # the screen's probability from which a candidate takes part
screen_share: auto   # the screen's share in its final probability: 0, or 0.5 for a measured graph
learning_rate: auto  # 0.01, or less to tune a trained model
weight_decay: auto   # 0.5, or less for large data
batch_size: auto     # 8000, or less for large data or short training
members: 1           # networks that are averaged
adapt_to_size: true  # whether what is auto depends on the size of the training data
