defaults: [/data/email-Eu@_here_, _self_]
name: email-Eu-window
source:
  _target_: shyre.datasets.Windows
  start: 0.5
