"""Measuring fronts."""
