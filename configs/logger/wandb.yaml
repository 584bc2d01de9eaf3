_target_: pytorch_lightning.loggers.WandbLogger
project: shyre
entity: null
group: null
name: null
offline: false
