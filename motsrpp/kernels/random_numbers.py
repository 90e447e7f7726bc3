"""Random numbers from a state that each task owns, so that threads cannot change a result."""

import numpy as np

from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Struct

# Knuth's linear congruential constants; the high bits are the good ones.
MULTIPLIER = 6364136223846793005
INCREMENT = 1442695040888963407


class RandomGenerator(Struct):
    state: int


@kernel
def uniform(rng: RandomGenerator) -> float:
    """A number in [0, 1)."""
    state = np.uint64(np.int64(rng.state)) * np.uint64(MULTIPLIER) + np.uint64(INCREMENT)
    rng.state = np.int64(state)  # type: ignore[assignment]
    return float(np.int64(state >> np.uint64(11))) / 2.0**53


@kernel
def between(rng: RandomGenerator, least: int, most: int) -> int:
    """A whole number from `least` to `most`, both included."""
    return least + int(uniform(rng) * (most - least + 1))
