# Golden-crowned sparrows that were seen in one flock (Shizuka et al. 2014).
defaults: [_base, _self_]
name: sparrows
source:
  _target_: shyre.datasets.Download
  folder: sparrows
  url: https://raw.githubusercontent.com/dshizuka/networkanalysis/330420f1dd52fd446cc50721cfb5fd1c71f1a26d/SampleData
  files:
    GCSPflocks2.csv: a413a6665c5b0fbd4e83ddf36ed00ad5145389eccff3ab33134b36e21b93ce83
  split: random
  whole_as_query: true
  reader: {_target_: shyre.datasets.readers.groups_in_columns, _partial_: true}
