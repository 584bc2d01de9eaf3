_target_: shyre.baselines.GreedySplit
projection: ${data.projection}
time_limit: null
