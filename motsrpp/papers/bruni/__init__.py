"""Bruni et al. 2020: risk and profit for a team."""
