# The reactions of Methanosarcina barkeri (BiGG Models; Zhang et al., AAAI 2018).
defaults: [_base, _self_]
name: iAF692
family: metabolism
source:
  _target_: shyre.datasets.Download
  folder: iAF692
  url: https://raw.githubusercontent.com/muhanzhang/HyperLinkPrediction/b3533579335aa8bf46dbe35b20bd7348a95610b2/data
  files:
    iAF692.mat: 0140ff7036d71153c3eb17a08da31f21996e21749d99b9134bc556b7263b5f59
  split: random
  trim: true
  reader: {_target_: shyre.datasets.readers.cobra_reactions, _partial_: true}
  most_members: 40
