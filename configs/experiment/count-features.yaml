# @package _global_
# Any head on the paper's count features, to see what the overlap features add.
model:
  features:
    - _target_: shyre.features.CountFeatures
    - _target_: shyre.features.OriginFeatures
    - _target_: shyre.features.CrowdingFeature
