# Who stood together in a primary school, every 20 seconds (SocioPatterns, through Benson et al., PNAS 2018).
defaults: [_base, _self_]
name: contact-primary-school
family: schools
source:
  _target_: shyre.datasets.Download
  folder: contact-primary-school
  url: https://raw.githubusercontent.com/arbenson/ScHoLP-Data/c830836d89870e41c665bfbac60adac42c766970/contact-primary-school
  files:
    contact-primary-school-nverts.txt.gz: 2929d917b74784dde1ccfb823ffc4fe7add2cad2def16875389d913a723bbbd9
    contact-primary-school-simplices.txt.gz: c1e6331f02b6d256abad242e590c0469acc899881ba014e397ec000716c9ff2e
    contact-primary-school-times.txt.gz: 0b6d7c72b5f4197bf30bc5b0c75b9d624ac43d6570b0a77215ce2ae4db7b71ea
  split: time
