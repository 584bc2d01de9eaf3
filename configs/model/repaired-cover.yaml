_target_: shyre.baselines.RepairedCover
time_limit: null
overlap: 0.7
shared: 3
bridge_degree: 3
