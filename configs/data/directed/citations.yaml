defaults: [/data/citations@_here_, _self_]
name: citations-directed
weights: multiplicity
