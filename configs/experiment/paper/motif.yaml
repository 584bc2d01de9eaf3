# @package _global_
model:
  features:
    - _target_: shyre.features.MotifFeatures
    - _target_: shyre.features.CountFeatures
      without: [3, 4, 5, 6, 7, 8]
  best_features: 19
  # Motif 1's four statistics; motif 2's mean, minimum and maximum; size and mean degree.
  kept_features: [0, 1, 2, 3, 4, 6, 7, 52, 53]
  pool_kinds: true
  scale_by_graph: true
  split_by_maximal: true
  weight_decay: 0.5
