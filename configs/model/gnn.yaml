_target_: shyre.models.gnn.GNNHead
features:
  - _target_: shyre.features.OverlapFeatures
  - _target_: shyre.features.OriginFeatures
hidden: 48
rounds: 3
through_edges: true
through_cliques: true
dropout: 0.1
learning_rate: 0.01
weight_decay: 0.1
batch_size: 3000
members: 1
