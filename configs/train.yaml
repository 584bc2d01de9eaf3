defaults:
  - _self_
  - data: synthetic
  - model: gnn
  - sampler: cover
  - decoder: jaccard
  - trainer: default
  - logger: csv
  - experiment: null
  - optional experiment@_global_: ${experiment}/${model}  # an experiment's settings for one head
  - sweep: null

seed: 0
resume: true            # go on from a folder that holds this very run, finished or not
cache: true             # keep maximal cliques in the user's cache
clique_limit: 200000    # maximal cliques listed beyond one for each node and edge
objective: val/jaccard  # what a search maximises

preparation:
  _target_: shyre.datamodules.views.Preparation
  multiplicity: ${data.multiplicity}
  repeats: ${data.repeats}
  views: 12             # the most projections to train on
  enough: 400000        # no further view once there are this many candidates
  overlays: 2           # altered copies on top of every other view of a small hypergraph
  clique_limit: ${clique_limit}
  all_cliques: false    # past the limit, stop rather than sample

hydra:
  run:
    dir: runs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: runs/sweep
    subdir: ${folder_name:${hydra.job.override_dirname}}
  job:
    name: train
    config:
      override_dirname:
        exclude_keys: [resume, sweep]
  job_logging:
    root:
      handlers: [file]
