"""Real roads and addresses."""
