# Your own measured graph, and groups that are known in it: data.graph=FILE data.groups=FILE
defaults: [_base, _self_]
_target_: shyre.datasets.datamodule.MeasuredDataModule
name: measured
weights: confidence
graph: null
groups: null
