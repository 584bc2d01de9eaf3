# @package _global_
# The paper's seven baselines.
defaults:
  - override /model: max-clique
model:
  time_limit: 60
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: dblp,enron,pschool,hschool,foursquare,hosts,directors,crime
      model: max-clique,clique-cover,cfinder,demon,bayesian-mdl,hyper-sagnn,cmm
