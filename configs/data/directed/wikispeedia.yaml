defaults: [/data/wikispeedia@_here_, _self_]
name: wikispeedia-directed
weights: multiplicity
