_target_: shyre.models.mlp.MLPHead
features:
  - _target_: shyre.features.MotifFeatures
  - _target_: shyre.features.OriginFeatures
hidden: 100
learning_rate: 0.01
weight_decay: 0.1
batch_size: 1024
members: 3
best_features: null
scale_by_graph: false
split_by_maximal: false
