"""Made-up instances, for trials at any size."""

import random

from motsrpp.errors import InputError, quoted
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_NODES
from motsrpp.model.travel import Travel

SIDE = 1000
MOST_PROFIT = 100


def random_instance(size: int, *, seed: int = 0) -> Instance:
    """A depot and `size` customers at whole coordinates from 0 to 1000, with profits from 1 to 100.

    >>> random_instance(5, seed=1).name
    'random5-seed1'
    """
    if not 1 <= size < MAX_NODES:
        raise InputError(f"cannot make {quoted(size)} customers; ask for 1 to {MAX_NODES - 1:,}")
    draw = random.Random(seed).random  # the one method whose sequence Python promises to keep

    def place() -> tuple[int, int]:
        return int(draw() * (SIDE + 1)), int(draw() * (SIDE + 1))

    depot = Site(0, place())
    customers = tuple(Site(row, place(), 1 + int(draw() * MOST_PROFIT)) for row in range(1, size + 1))
    return Instance(f"random{size}-seed{seed}", depot, customers, Travel(rounding="nearest"))
