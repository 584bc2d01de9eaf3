# @package _global_
# The paper's 8 count features, whole and with each left out in turn.
defaults:
  - paper
  - paper/count
  - override /model: count
model:
  features:
    - _target_: shyre.features.CountFeatures
      without: []
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: dblp,enron,pschool,hschool,foursquare,hosts,directors,crime
      model.features.0.without: "[],[1],[2],[3],[4],[5],[6],[7],[8]"
