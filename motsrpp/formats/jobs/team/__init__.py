"""The team file."""
