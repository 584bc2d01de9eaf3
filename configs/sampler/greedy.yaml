# The paper's Algorithm 1, plus every maximal clique.
_target_: shyre.sampling.GreedySampler
budget: null
