# @package _global_
# With data.period: each period by itself, with no candidates, features or messages from the others.
preparation:
  observations:
    - {_target_: shyre.observations.Periods, across: false}
