"""A problem for VROOM, as its API page defines it."""
