"""Each node's neighbours, without a table of distances."""

import math

from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct


class Sweep(Struct):
    """Points in the order of their first coordinate, and room for each one's nearest others."""

    count: int
    x: Floats
    y: Floats
    z: Floats
    neighbour_count: int
    nearest: Ints
    squares: Floats  # the squared distances to the current point's nearest, ascending


@entry
def find_nearest(sweep: Sweep, first: int, stop: int) -> None:
    """Fill the rows `first` up to `stop`. About O(√count) a row for evenly spread points."""
    for point in range(first, stop):
        for rank in range(sweep.neighbour_count):
            sweep.squares[rank] = math.inf
        step = 1
        while _consider(sweep, point, point - step) | _consider(sweep, point, point + step):
            step += 1


@kernel
def _consider(sweep: Sweep, point: int, other: int) -> bool:
    """Rank `other` among the nearest. False once nothing further out can be nearer."""
    if not 0 <= other < sweep.count:
        return False
    squares, row, rank = sweep.squares, point * sweep.neighbour_count, sweep.neighbour_count - 1
    x, y, z = (
        sweep.x[point] - sweep.x[other],
        sweep.y[point] - sweep.y[other],
        sweep.z[point] - sweep.z[other],
    )
    square = x * x + y * y + z * z
    if square >= squares[rank]:
        return x * x < squares[rank]
    while rank > 0 and squares[rank - 1] > square:
        squares[rank], sweep.nearest[row + rank] = squares[rank - 1], sweep.nearest[row + rank - 1]
        rank -= 1
    squares[rank], sweep.nearest[row + rank] = square, other
    return True
