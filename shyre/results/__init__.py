"""The results of a prediction: reconstructions, samples, questions and their diagnostics."""
