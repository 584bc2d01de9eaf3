_target_: shyre.observations.measured.sampler.ClusterSampler
smallest: 3
largest: 100
penalties: [0.3, 2.0]  # on each member of a cohesive set
cuts: [0.6, 0.2]       # the confidences from which an edge counts in favour of a dense set
