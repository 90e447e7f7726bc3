"""The nodes whose surroundings have changed, and so deserve another look. Last in, first out."""

import numpy as np

from motsrpp.kernels.runtime.marks import inlined
from motsrpp.kernels.runtime.structs import Ints, Struct


class Worklist(Struct):
    count: int
    nodes: Ints
    listed: Ints


def new_worklist(room: int) -> Worklist:
    return Worklist(nodes=np.zeros(room + 1), listed=np.zeros(room))


@inlined
def push(worklist: Worklist, node: int) -> None:
    """Without a branch: whether a node is listed already is hard to predict."""
    worklist.nodes[worklist.count] = node
    worklist.count += 1 - worklist.listed[node]
    worklist.listed[node] = 1


@inlined
def pop(worklist: Worklist) -> int:
    worklist.count -= 1
    node = worklist.nodes[worklist.count]
    worklist.listed[node] = 0
    return node


@inlined
def clear(worklist: Worklist) -> None:
    for index in range(worklist.count):
        worklist.listed[worklist.nodes[index]] = 0
    worklist.count = 0
