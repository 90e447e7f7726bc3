"""An instance with all its fronts: what one screen of the report shows."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from itertools import count
from typing import NamedTuple

from motsrpp.errors import InputError
from motsrpp.formats.stream.blocks import instance_line, is_bare
from motsrpp.formats.text import printable
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front, Solution
from motsrpp.report.choices import Choice, named_choices, opening_plan
from motsrpp.report.picking import Origin
from motsrpp.report.shown import Shown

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

    @cached_property
    def shown(self) -> Shown:
        """The plans as they are shown. Like `choices`, it is for a study that has all its blocks."""
        return Shown(self.instance, self.plans)

    @cached_property
    def choices(self) -> list[Choice]:
        """The plans that are offered by name."""
        return named_choices(self.instance, self.plans)

    def opening_plan(self) -> int | None:
        """The number of the plan shown first."""
        return opening_plan(self.instance, self.plans)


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
            plans = tuple(_with_figures(study.instance, plan) for plan in front.solutions)
            study.blocks.append(
                block._replace(front=replace(front, instance=study.instance, solutions=plans))
            )
    return list(studies.values())


def _with_figures(instance: Instance, plan: Solution) -> Solution:
    """A line that another program wrote may leave out `net` and `changes`."""
    lacks = (instance.has_rates and plan.net is None) or (instance.has_changes and plan.changes is None)
    return evaluate(instance, plan.routes, plan.technicians).solution if lacks else plan


def told_apart(names: list[str]) -> list[str]:
    """Printable names, numbered where they repeat.

    >>> told_apart(["vnd", "exact", "vnd"])
    ['vnd (1)', 'exact', 'vnd (2)']
    """
    totals, numbers = Counter(names), {name: count(1) for name in names}
    return [printable(name) + (f" ({next(numbers[name])})" if totals[name] > 1 else "") for name in names]
