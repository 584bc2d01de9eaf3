# @package _global_
model:
  features:
    - _target_: shyre.features.CountFeatures
      without: [8]
    - _target_: shyre.features.OriginFeatures
  scale_by_graph: true
  split_by_maximal: true
  members: 1
  adapt_to_size: false
  weight_decay: 0.0001
  learning_rate: 0.002
  batch_size: 400
