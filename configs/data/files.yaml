# Your own hypergraphs: data=files data.train=FILE data.query=FILE. One file alone is split.
defaults: [_base, _self_]
name: files
