_target_: shyre.models.mlp.MLPHead
features:
  - _target_: shyre.features.CountFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
hidden: 100
learning_rate: auto  # 0.01, or less to tune a trained model
weight_decay: auto   # 1.5, or less for large data
batch_size: 1024
members: 1           # networks that are averaged
adapt_to_size: true  # whether what is auto depends on the size of the training data
best_features: null
scale_by_graph: false
split_by_maximal: false
