"""Accuracy and speed, as the docs report them."""
