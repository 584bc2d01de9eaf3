# Any other argument of Lightning's Trainer can be added, as in +trainer.gradient_clip_val=1
_target_: shyre.planning.schedule.Schedule
max_epochs: 12
steps_per_epoch: auto  # random batches in an epoch: 25, times a factor for the data and the head
patience: auto         # epochs without a lower validation loss: 6; null trains to the end
holdout: auto          # the share of training candidates that each network leaves for validation: 0.1
accelerator: cpu
devices: 1
strategy: auto
