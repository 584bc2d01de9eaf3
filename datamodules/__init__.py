"""Candidates from the sampler, as batches for a head."""
