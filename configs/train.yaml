defaults:
  - _self_
  - data: synthetic
  - model: gnn
  - sampler: cover
  - decoder: jaccard
  - trainer: default
  - logger: csv
  - callbacks: null
  - experiment: null
  - optional experiment@_global_: ${experiment}/${model}  # an experiment's settings for one head
  - sweep: null

# What is `auto` is adapted to the training data, and a run's plan.yaml has the outcome.
seed: 0
noisy: null             # train for noisy graphs; null does so if the data have noise
start: auto             # a model to start from; auto is general where hyperedges are few
resume: true            # go on from a folder that holds this very run, finished or not
ckpt_path: null         # a checkpoint to go on from, of the same data and head
cache: true             # keep maximal cliques, and models of many domains, in the user's cache
clique_limit: auto      # maximal cliques listed beyond one for each node and edge: 200000
objective: auto         # what a search maximises: val/jaccard, or val/matching_f1 if measured

preparation:
  _target_: shyre.observations.CandidateSettings
  observations: []      # such as [{_target_: shyre.observations.Noise}]; the next five add to them
  projection: ${oc.select:data.projection,null}
  weights: ${oc.select:data.weights,null}
  node_counts: ${oc.select:data.node_counts,false}
  multiplicity: ${data.multiplicity}
  repeats: ${data.repeats}
  views: 24             # the most projections to train on
  enough: auto          # no further view once there are this many candidates: 600000, or half
  rewiring: auto        # the most swaps for each hyperedge in a view: 1.5, or 0 where they mislead
  overlays: auto        # altered copies on top of every fourth view: 2, or likewise 0
  clique_limit: ${clique_limit}
  all_cliques: false    # past the limit, stop rather than sample

hydra:
  output_subdir: null   # the job writes .hydra itself, once it knows that the folder is its own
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
    handlers:
      file: {delay: true, encoding: utf-8}
    root:
      handlers: [file]
