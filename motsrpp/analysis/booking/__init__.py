"""Answering a caller who asks when someone could come."""
