defaults: [/data/iJO1366@_here_, _self_]
name: iJO1366-directed
projection: biclique
weights: multiplicity
