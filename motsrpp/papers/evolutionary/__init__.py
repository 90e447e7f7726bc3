"""The evolutionary methods that the papers compare with."""
