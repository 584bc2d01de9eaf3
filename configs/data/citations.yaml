# The authors of a paper in data science, and those of one that it cites (AMiner, as prepared for CODA).
defaults: [_base, _self_]
name: citations
family: citation
projection: biclique
source:
  _target_: shyre.datasets.Download
  folder: citations
  url: https://raw.githubusercontent.com/Heechan-Moon/CODA/7cc11cf311f154c9dca3687d7a7c507a18f6818e/data/citation_data_science
  files:
    citation_data_science_tail.txt: 9966c5679d8eb06952e1aee866145edb35de7bece9b4c90d5e9aa43e5b0ee5af
    citation_data_science_head.txt: b8da188b50553a98ca00b4faa285c43f6dc8fb315b27e23619d7e66888926199
  split: random
  reader: {_target_: shyre.datasets.readers.tails_and_heads, _partial_: true}
  most_members: 20
  most_groups: 8000
