defaults: [/data/contact-primary-school@_here_, _self_]
name: contact-primary-school-window
source:
  _target_: shyre.datasets.Windows
  start: 0.0
