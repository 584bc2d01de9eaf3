_target_: shyre.models.mlp.MLPHead
features:
  - _target_: shyre.features.MotifFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
hidden: 100
learning_rate: 0.01
weight_decay: 1.5
batch_size: 1024
members: 1           # networks that are averaged
adapt_to_size: true  # less decay, longer epochs and fewer members for a large training hypergraph
best_features: null
scale_by_graph: false
split_by_maximal: false
