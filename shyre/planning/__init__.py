"""From settings and training data to every value that training will use."""

STAGES = ("pairs-1", "pairs-2", "screen", "head")
"""The networks that a model can have, in the order of training."""
