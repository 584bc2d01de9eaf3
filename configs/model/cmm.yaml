_target_: shyre.baselines.CMM
time_limit: null
subsets: 2
factors: 30
iterations: 100
tolerance: 0.0001
