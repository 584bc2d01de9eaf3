defaults: [/data/iAF692@_here_, _self_]
name: iAF692-directed
projection: biclique
weights: multiplicity
