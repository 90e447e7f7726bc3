"""Dewilde et al. 2013: the repairman with profits."""
