_target_: shyre.sampling.RandomSampler
budget: null
