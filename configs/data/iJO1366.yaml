# The reactions of Escherichia coli (BiGG Models; Zhang et al., AAAI 2018).
defaults: [_base, _self_]
name: iJO1366
family: metabolism
source:
  _target_: shyre.datasets.Download
  folder: iJO1366
  url: https://raw.githubusercontent.com/muhanzhang/HyperLinkPrediction/b3533579335aa8bf46dbe35b20bd7348a95610b2/data
  files:
    iJO1366.mat: 3e852a208d8c069d43210e6cd72132270169c8ea0704af4be75926ce05e2995d
  split: random
  trim: true
  reader: {_target_: shyre.datasets.readers.cobra_reactions, _partial_: true}
  most_members: 40
