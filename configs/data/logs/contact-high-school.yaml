defaults: [/data/contact-high-school@_here_, _self_]
name: contact-high-school-window
source:
  _target_: shyre.datasets.Windows
  start: 0.0
