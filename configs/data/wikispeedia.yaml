# Paths of clicks through Wikipedia, from Scholtes's tutorial at KDD 2018.
defaults: [_base, _self_]
name: wikispeedia
projection: line
source:
  _target_: shyre.datasets.Download
  folder: wikispeedia
  url: https://raw.githubusercontent.com/IngoScholtes/kdd2018-tutorial/9b6dddea9541b2a485d5685b0df1567789420455/data
  files:
    wikipedia_clickstreams_train.ngram: 44f763096eaa836644643f7711dacfdd21a0df29739413cd28854d9b145c8b47
  split: random
  reader: {_target_: shyre.datasets.readers.simple_paths, _partial_: true}
  most_members: 12
  most_groups: 600
