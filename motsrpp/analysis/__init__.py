"""Questions about finished plans."""
