defaults: [/data/dblp@_here_, _self_]
name: dblp-to-mag10
query: mag10
