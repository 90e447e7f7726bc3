"""Which moves the search tries."""
