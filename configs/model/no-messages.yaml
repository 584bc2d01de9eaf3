# The graph head without its rounds of messages, to see what they add.
defaults: [gnn, _self_]
rounds: 0
