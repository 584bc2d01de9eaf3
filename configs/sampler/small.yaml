# Nodes and edges.
_target_: shyre.sampling.SmallSampler
budget: null
maximal: false
