# Nodes, edges and maximal cliques.
_target_: shyre.sampling.SmallSampler
budget: null
maximal: true
