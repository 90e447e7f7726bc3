"""The files of published benchmarks. `load` is the way in."""
