# Characters who meet in Les Misérables (Knuth, The Stanford GraphBase).
defaults: [_base, _self_]
name: lesmis
source:
  _target_: shyre.datasets.Download
  folder: lesmis
  url: https://raw.githubusercontent.com/ascherer/sgb/da6f944b5d5702ba1a6973b9edb411e08ae6afa9
  files:
    jean.dat: 2ebefa5a2eb6b461307d48e0445f664e657d85a4085efc89aaeb24e5e674746a
  split: random
  whole_as_query: true
  reader: {_target_: shyre.datasets.readers.encounters, _partial_: true}
