_target_: shyre.models.gnn.GNNHead
features:
  - _target_: shyre.features.OverlapFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
hidden: 48
rounds: 2
through_edges: true
through_cliques: true
dropout: 0.1
learning_rate: 0.01
weight_decay: 1.5
batch_size: 2500
members: 3           # networks that are averaged
adapt_to_size: true  # less decay and fewer members for a large training hypergraph
