_target_: shyre.baselines.Demon
time_limit: null
epsilon: 1.0
min_size: 1
