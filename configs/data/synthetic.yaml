# Made up, email-like, and needs no download.
defaults: [_base, _self_]
name: synthetic
source:
  _target_: shyre.datasets.Synthetic
  people: 300
  emails: 700
  seed: 0
