defaults: [/data/enron-mail@_here_, _self_]
name: enron-mail-exact
period: exact
weights: repeats
