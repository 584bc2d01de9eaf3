_target_: shyre.decoding.ExactCoverDecoder
rounds: 12
temper: 0.8
trust: 0.75
keep: 0.5
work: 1.0      # a factor on the work allowed for mending missed weights
seconds: 30.0  # another spelling of that factor, in which 30 is 1
sure: 0.995    # a probability from which 1 is reported
larger: 0.0    # the weight of the score on groups of three or more, beside the usual one
effort: 24
guess_singles: true  # false: no single node that has edges, unless the model is known to suit the graph
