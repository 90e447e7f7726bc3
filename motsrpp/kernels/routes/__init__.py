"""The data of a plan, the moves on it, and its schedule."""
