"""Groups of flags, and what they describe."""
