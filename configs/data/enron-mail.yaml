# Emails of the Enron corpus with their senders and recipients (Chodrow and Mellor, 2020).
defaults: [_base, _self_]
name: enron-mail
family: email
projection: star
events: 20000
source:
  _target_: shyre.datasets.Download
  folder: enron-mail
  url: https://raw.githubusercontent.com/PhilChodrow/annotated_hypergraphs/e5fcaaa4196631460d188ab8d4dfc2ba4c3a2e4e/data
  files:
    enron_hypergraph_annotated.json: bc131ee2ce70973a2761f1968c48c9b85819989ba7ac9d95f5077921fb8b6a10
  split: time
