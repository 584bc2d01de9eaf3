# The tags of questions on Mathematics Stack Exchange (Benson et al., PNAS 2018).
defaults: [_base, _self_]
name: tags-math-sx
source:
  _target_: shyre.datasets.Download
  folder: tags-math-sx
  url: https://raw.githubusercontent.com/arbenson/ScHoLP-Data/c830836d89870e41c665bfbac60adac42c766970/tags-math-sx
  files:
    tags-math-sx-nverts.txt.gz: 6a66dfd6ec9d30d3b2ebb8fc43854df61a7c2a0b00949b25a5d6af1df2341b3c
    tags-math-sx-simplices.txt.gz: 789527a9d171d06c36ec592fd4af053eabc004a2f5ece8bf7ec2e4111be18924
    tags-math-sx-times.txt.gz: fb28e5f4eaf3ae6d6432dd660cac1e0c85152e5c86f77efc08df05399bbae457
  split: time
