defaults: [/data/dblp@_here_, _self_]
name: dblp-to-cora
query: cora
