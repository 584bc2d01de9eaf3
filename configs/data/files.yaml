# Your own two hypergraphs: data=files data.train=FILE data.query=FILE
defaults: [_base, _self_]
name: files
