_target_: shyre.baselines.Peeling
time_limit: null
alpha: 5.0
