"""The published methods. Each folder has a paper's flags, drivers and kernels."""
