"""Morante-González et al. 2023: cost, latency and profit."""
