# Restaurant check-ins in New York (Netzschleuder: foursquare).
defaults: [_base, _self_]
name: foursquare
source:
  _target_: shyre.datasets.Download
  folder: foursquare
  url: https://raw.githubusercontent.com/Abel0828/supervised_hypergraph_reconstruction/d49c77ed2ef5d41d5c1707211fcf17e2a2283830/data/foursquare
  files:
    train.txt: 514fdc7588d99bbfc83c067df2df313a51fb8c51dd1f282fce760ef479bee01c
    test.txt: c654e26cf0827c49658ab770b1802365c43bf3835daea809e490220d9e72015c
budget: 20000
published:
  cfinder: 0.39
  demon: 16.51
  max-clique: 9.62
  clique-cover: 79.89
  hyper-sagnn: 0.01
  cmm: 0.00
  bayesian-mdl: 69.93
  count: 74.56
  motif: 71.88
  peeling: 83.91
