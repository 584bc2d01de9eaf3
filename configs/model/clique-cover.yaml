_target_: shyre.baselines.CliqueCover
time_limit: null
