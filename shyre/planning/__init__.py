"""From settings and training data to every value that training will use."""
