defaults: [/data/enron-mail@_here_, _self_]
name: enron-mail-1d
period: 1d
weights: repeats
