"""Running stages on many blocks: pools, Dask and resuming. See docs/batch.md."""
