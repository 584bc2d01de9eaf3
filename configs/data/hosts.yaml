# Viruses and their hosts (Zenodo record 807517).
defaults: [_base, _self_]
name: hosts
source:
  _target_: shyre.datasets.Download
  folder: hosts
  url: https://raw.githubusercontent.com/Abel0828/supervised_hypergraph_reconstruction/d49c77ed2ef5d41d5c1707211fcf17e2a2283830/data/hosts
  files:
    train.txt: 98a00a98b646130d69e638296a33f1af258238de3a7d78b74d3afded27bb9c1e
    test.txt: 033ae8058b6f49152abaedc2dbf1e0e03343bcbc013b5c45fd7b894a8d018472
budget: 6000
published:
  cfinder: 5.02
  demon: 7.28
  max-clique: 22.41
  clique-cover: 41.00
  hyper-sagnn: 7.35
  cmm: 6.44
  bayesian-mdl: 40.24
  count: 48.85
  motif: 45.16
  peeling: 67.86
