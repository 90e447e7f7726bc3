"""Cells as people type them: numbers, times, dates and words."""
