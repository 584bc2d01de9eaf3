# Who stood together in a high school, every 20 seconds (SocioPatterns, through Benson et al., PNAS 2018).
defaults: [_base, _self_]
name: contact-high-school
family: schools
source:
  _target_: shyre.datasets.Download
  folder: contact-high-school
  url: https://raw.githubusercontent.com/arbenson/ScHoLP-Data/c830836d89870e41c665bfbac60adac42c766970/contact-high-school
  files:
    contact-high-school-nverts.txt.gz: 14161db20545136bbc616b93570abcf0b7aa970bcf01a59fa93734ce3ac616da
    contact-high-school-simplices.txt.gz: 4b3d65ffcd3ec19ad74a4e7ba37678519153bee2a765ec9a39f9796902e38523
    contact-high-school-times.txt.gz: 6a748520b78a6567bbb1d9941372d10f03de6d9be2c66aed74f74047d3b0bb8e
  split: time
