defaults: [/data/enron-mail@_here_, _self_]
name: enron-mail-7d
period: 7d
weights: repeats
