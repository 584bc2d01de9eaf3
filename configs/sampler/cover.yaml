# The greedy sampler, plus nodes, edges and the cliques of edge covers.
_target_: shyre.sampling.CoverSampler
budget: null  # null chooses it from the recall on the training hypergraph
covers: 8
