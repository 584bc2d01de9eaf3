"""Supervised hypergraph reconstruction."""
