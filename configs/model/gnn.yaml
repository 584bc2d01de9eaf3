_target_: shyre.models.gnn.GNNHead
features:
  - _target_: shyre.features.OverlapFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
layer: competition   # our own, or PyG's gat or sage
hidden: 48
rounds: 2
through_edges: true
through_cliques: true
dropout: 0.1
learning_rate: 0.01
weight_decay: 1.5
batch_size: 2500
members: 1           # networks that are averaged
adapt_to_size: true  # less decay, longer epochs and fewer members for a large training hypergraph
