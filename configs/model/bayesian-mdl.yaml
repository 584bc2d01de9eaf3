_target_: shyre.baselines.BayesianMDL
time_limit: null
sweeps: 1000
