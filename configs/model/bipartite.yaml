_target_: shyre.models.bipartite.BipartiteHead
features:
  - _target_: shyre.features.OverlapFeatures
  - _target_: shyre.features.OriginFeatures
  - _target_: shyre.features.CrowdingFeature
hidden: 32
rounds: 2            # from the candidates to their maximal cliques, and back
jitter: auto         # noise on the scaled features in training: 0.4, or less for large data
screen_cut: 0.02     # the screen's probability from which a candidate takes part
learning_rate: auto  # 0.01, or less to tune a trained model
weight_decay: auto   # 1.5, or less for large data
batch_size: auto     # 8000, or less for large data or short training
members: 1           # networks that are averaged
adapt_to_size: true  # whether what is auto depends on the size of the training data
