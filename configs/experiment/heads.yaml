# @package _global_
# Every head from random weights, on the same candidates, for the same number of steps.
start: null
trainer:
  steps_per_epoch: 50
  patience: null
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data: dblp,enron,pschool,hschool,foursquare,hosts,directors,crime
      model: count,motif,bipartite,gnn
      seed: 0,1,2
