"""What a batch is handed to run."""

from typing import NamedTuple

Words = tuple[str, ...]


class Pipeline(NamedTuple):
    """Stages that are fit to run."""

    stages: tuple[Words, ...]
    identity: str  # all that a result depends on, besides its block
    ending: str  # of the result files
    threads: int  # the most that a stage asks for
    runner: str  # the module whose `run_stage(words, most_threads)` a worker calls
