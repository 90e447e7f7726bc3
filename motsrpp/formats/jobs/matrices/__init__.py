"""Travel from the user's own matrices, or estimated where there are none."""
