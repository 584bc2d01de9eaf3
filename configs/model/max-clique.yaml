_target_: shyre.baselines.MaxClique
time_limit: null
