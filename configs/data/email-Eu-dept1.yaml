# Emails within one department of a European research institution (SNAP's email-Eu-core-temporal).
defaults: [_base, _self_]
name: email-Eu-dept1
family: email
projection: star
events: 20000
source:
  _target_: shyre.datasets.Download
  folder: email-Eu-dept1
  url: https://raw.githubusercontent.com/chrisyoon6/Email-Interactions-Analyzer/aa24f72feb4425ad0ef72ed7d775057b0333ccdd/resources
  files:
    email-Eu-core-temporal-Dept1.txt: 5953acc2155048c9a40e464734048dae0775f83b8b8f76d8f6da8f7f9a6f5240
  split: time
  reader: {_target_: shyre.read_hypergraph, _partial_: true, format: messages}
