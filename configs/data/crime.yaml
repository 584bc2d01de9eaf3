# People and criminal cases (Netzschleuder: crime).
defaults: [_base, _self_]
name: crime
source:
  _target_: shyre.datasets.Download
  folder: crime
  url: https://raw.githubusercontent.com/Abel0828/supervised_hypergraph_reconstruction/d49c77ed2ef5d41d5c1707211fcf17e2a2283830/data/crime
  files:
    train.txt: e16b49105be062f64106eb567e2242a99d680a6679f0f0a850d51f62aae242af
    test.txt: f822b35ef72001a09bc1ad4e3c4cd987bcb359d66e106017856e6c44954a6b9b
budget: 1000
published:
  cfinder: 6.86
  demon: 63.81
  max-clique: 78.76
  clique-cover: 75.78
  hyper-sagnn: 0.86
  cmm: 0.57
  bayesian-mdl: 74.91
  count: 79.18
  motif: 79.27
  peeling: 80.47
