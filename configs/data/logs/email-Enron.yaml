defaults: [/data/email-Enron@_here_, _self_]
name: email-Enron-window
source:
  _target_: shyre.datasets.Windows
  start: 0.5
