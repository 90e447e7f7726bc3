"""An instance with all its fronts: what one screen of the report shows."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from hashlib import sha256
from itertools import count
from typing import NamedTuple

from motsrpp.analysis.choice import Request, choose
from motsrpp.errors import InputError
from motsrpp.formats.stream.blocks import instance_line, is_bare
from motsrpp.formats.text import printable
from motsrpp.model.figures import profit_is_fixed
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front, Solution
from motsrpp.report.picking import Origin

MAX_SOLUTIONS = 250_000
MAX_STOPS = 50_000_000  # of all routes together


class Block(NamedTuple):
    """A front, and where it stands in its stream."""

    front: Front
    origin: Origin


@dataclass
class Study:
    """Plans are numbered from 0 through the fronts in turn."""

    instance: Instance
    blocks: list[Block] = field(default_factory=list)

    @property
    def fronts(self) -> list[Front]:
        """The fronts, in the order read."""
        return [block.front for block in self.blocks]

    @property
    def plans(self) -> list[Solution]:
        """Every solution of every front."""
        return [solution for front in self.fronts for solution in front.solutions]

    @property
    def labels(self) -> list[str]:
        """A different name for each front."""
        return told_apart([front.label or f"front {number}" for number, front in enumerate(self.fronts, 1)])

    def opening_plan(self) -> int | None:
        """The plan shown first: the most profit where a shift or cost limit is set, else the compromise."""
        if not (plans := self.plans):
            return None
        limits = (self.instance.max_cost, *(vehicle.shift for vehicle in self.instance.vehicle_types))
        limited = any(limit is not None for limit in limits) and not profit_is_fixed(self.instance)
        request = Request(best="profit" if limited else "balanced")
        return plans.index(choose(Front(self.instance, tuple(plans)), request))


def gather(blocks: Iterable[Block]) -> list[Study]:
    """One study for each instance. Two that share a name but differ in anything else stay apart."""
    studies: dict[bytes, Study] = {}
    solutions = stops = 0
    for block in blocks:
        front = block.front
        solutions += len(front.solutions)
        stops += sum(len(route) for solution in front.solutions for route in solution.routes)
        if solutions > MAX_SOLUTIONS or stops > MAX_STOPS:
            raise InputError(
                f"{front.instance.name}: a report holds at most {MAX_SOLUTIONS:,} solutions and "
                f"{MAX_STOPS:,} stops; report on fewer fronts, or thin them with tsrpp-vnd --max-solutions"
            )
        key = sha256(instance_line(front.instance)).digest()
        study = studies.setdefault(key, Study(front.instance))
        if not is_bare(front):
            # Sharing the first copy of the instance frees the others' matrices.
            study.blocks.append(block._replace(front=replace(front, instance=study.instance)))
    return list(studies.values())


def told_apart(names: list[str]) -> list[str]:
    """Printable names, numbered where they repeat.

    >>> told_apart(["vnd", "exact", "vnd"])
    ['vnd (1)', 'exact', 'vnd (2)']
    """
    totals, numbers = Counter(names), {name: count(1) for name in names}
    return [printable(name) + (f" ({next(numbers[name])})" if totals[name] > 1 else "") for name in names]
