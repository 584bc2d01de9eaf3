# Any other argument of Lightning's Trainer can be added, as in +trainer.gradient_clip_val=1
_target_: shyre.models.schedule.Schedule
max_epochs: 12
steps_per_epoch: 25  # an epoch is this many random batches, whatever the size of the data
patience: 6          # epochs without a lower validation loss; null trains to the end
holdout: 0.1         # the share of training candidates that each network leaves for validation
accelerator: cpu
devices: 1
strategy: auto
