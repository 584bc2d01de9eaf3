# @package _global_
# Scores against missing and false edges. The default head is trained for noise at every level.
noisy: true
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: directors,crime,cora
      model: gnn,repaired-cover,clique-cover
      data.missing: 0,0.02,0.05,0.1
      data.false: 0,0.05
