# The substances in drugs (Benson et al., PNAS 2018).
defaults: [_base, _self_]
name: NDC-substances
source:
  _target_: shyre.datasets.Download
  folder: NDC-substances
  url: https://raw.githubusercontent.com/arbenson/ScHoLP-Data/c830836d89870e41c665bfbac60adac42c766970/NDC-substances
  files:
    NDC-substances-nverts.txt.gz: ca28dac9fcf1f06af3ca6fc315d28eb45e75ea42790676f506a9cb6fb7a5ba7a
    NDC-substances-simplices.txt.gz: aa4688369939820cc62d37f855a416b78f0d5ae494459d9754795fe1d2542b11
    NDC-substances-times.txt.gz: 612a958267341028d94e4d9b284d8ca4c12eb3bffa79fb4b21ee253075f14133
  split: random
