# Boards of directors (Netzschleuder: board_directors).
defaults: [_base, _self_]
name: directors
source:
  _target_: shyre.datasets.Download
  folder: directors
  url: https://raw.githubusercontent.com/Abel0828/supervised_hypergraph_reconstruction/d49c77ed2ef5d41d5c1707211fcf17e2a2283830/data/directors
  files:
    train.txt: fed2da020af9e0b9eaa4f4cc54e310bf47fe4ad4f0fecb97adf159fae82c40b2
    test.txt: b27667eda7f24446dcbf24ff911a2374a60163651f7f998423419bbeabae9de2
  reader: {_target_: shyre.files.read_hypergraph, _partial_: true, header: false}  # line 1 counts from 0
budget: 800
published:
  cfinder: 41.18
  demon: 90.48
  max-clique: 100.00
  clique-cover: 100.00
  hyper-sagnn: 1.94
  cmm: 2.55
  bayesian-mdl: 100.00
  count: 100.00
  motif: 100.00
  peeling: 100.00
