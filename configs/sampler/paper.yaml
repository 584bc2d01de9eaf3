# The greedy sampler, which takes all subsets of some cliques where it samples part of a cell.
_target_: shyre.sampling.PaperSampler
budget: null
