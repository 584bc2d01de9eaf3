# For the head's training. Set one to null to leave it out.
model_checkpoint:
  _target_: pytorch_lightning.callbacks.ModelCheckpoint
  monitor: val/loss
  save_last: true
learning_rate_monitor:
  _target_: pytorch_lightning.callbacks.LearningRateMonitor
model_summary:
  _target_: pytorch_lightning.callbacks.RichModelSummary
