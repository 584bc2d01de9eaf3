_target_: shyre.baselines.Edges
time_limit: null
