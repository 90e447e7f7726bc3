"""Ren et al. 2022: the repairman with profits."""
