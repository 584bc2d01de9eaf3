_target_: shyre.baselines.CFinder
time_limit: null
low_quantile: 0.1
high_quantile: 0.5
