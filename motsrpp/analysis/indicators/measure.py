"""Measuring fronts against each other, or against reference fronts. See docs/metrics.md."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from motsrpp.analysis.fingerprint import fingerprint
from motsrpp.analysis.indicators import formulas as indicators
from motsrpp.analysis.indicators.box import Box, box_around, instance_box
from motsrpp.errors import InputError, quoted
from motsrpp.model.dominance import foremost, minimised, non_dominated
from motsrpp.model.evaluate import stops_of
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN, tidy
from motsrpp.model.solution import Front, Solution
from motsrpp.model.travel import Floats

FIGURES = (
    *("size", "hypervolume", "coverage", "spread", "epsilon", "gd", "igd", "seconds"),
    *("igd_plus", "epsilon_mult", "density", "points", "best", "gap"),
)
KEYS = ("instance", "label", *FIGURES, "box", "reference_point")
Row = dict[str, Any]


class Measured(NamedTuple):
    """A front's row, and what tells its instance from a namesake."""

    fingerprint: str
    row: Row


class _Outline(NamedTuple):
    """All that is kept of a front: no routes and no instance."""

    key: str
    name: str
    label: str
    size: int
    seconds: float
    objectives: tuple[str, ...]
    points: Floats
    priority: float  # of the required and due jobs that these points serve
    box: Box | None


class _Merged(NamedTuple):
    """The front of the fronts that serve the most required and due jobs."""

    points: Floats
    priority: float


def measure(
    fronts: Iterable[Front], *, reference: Iterable[Front] | None = None, bounds: str = "instance"
) -> Iterator[Row]:
    """A row of KEYS for each of `fronts`, by the figures that they state. What is undefined is None.

    Each is measured against the merged `reference` fronts of its instance, and yielded at once.
    Without `reference`, it is measured against the merged `fronts` of its instance, once all are read.
    `bounds` is "instance" for a box from the instance alone, or "reference" for the merged front's.
    """
    return (row for _, row in measure_each(fronts, reference=reference, bounds=bounds))


def measure_each(
    fronts: Iterable[Front], *, reference: Iterable[Front] | None = None, bounds: str = "instance"
) -> Iterator[Measured]:
    """The rows of `measure`, each with its instance's fingerprint."""
    if bounds not in ("instance", "reference"):
        raise InputError(f"bounds is {quoted(bounds)}; choose from instance, reference")
    outlines = _outlines(fronts, boxed=bounds == "instance")
    if reference is None:
        yield from _among_themselves(list(outlines))
    else:
        yield from _against(outlines, list(_outlines(reference, boxed=False)))


def _among_themselves(outlines: Sequence[_Outline]) -> Iterator[Measured]:
    groups = _by_instance(outlines)
    merged = {key: _merged(group) for key, group in groups.items()}
    for outline in outlines:
        yield _measured(outline, merged.get(outline.key), compared=len(groups.get(outline.key, ())) > 1)


def _against(outlines: Iterable[_Outline], references: Sequence[_Outline]) -> Iterator[Measured]:
    merged = {key: _merged(group) for key, group in _by_instance(references).items()}
    for outline in outlines:
        if outline.key not in merged:
            namesake = any(other.name == outline.name and other.key != outline.key for other in references)
            found = "an instance of that name with other data or rules" if namesake else "no solution of it"
            raise InputError(f"{outline.name}: the reference has {found}; make both from the same instance")
        yield _measured(outline, merged[outline.key], compared=True)


def _by_instance(outlines: Iterable[_Outline]) -> dict[str, list[_Outline]]:
    """The fronts that have any point."""
    groups = defaultdict(list)
    for outline in outlines:
        if outline.size:
            groups[outline.key].append(outline)
    return groups


def _merged(outlines: Sequence[_Outline]) -> _Merged:
    priority = max(outline.priority for outline in outlines)
    foremost_points = [outline.points for outline in outlines if outline.priority == priority]
    return _Merged(_front_of(np.vstack(foremost_points)), priority)


def _outlines(fronts: Iterable[Front], *, boxed: bool) -> Iterator[_Outline]:
    boxes: dict[str, Box] = {}
    instance, key = None, ""
    for front in fronts:
        if front.instance is not instance:
            instance, key = front.instance, fingerprint(front.instance)
        if boxed and key not in boxes:
            boxes[key] = instance_box(front.instance)
        name, objectives = front.instance.name, front.instance.objectives
        plans = list(compress(front.solutions, foremost(instance, front.solutions)))
        points, size = _front_of(minimised(plans, objectives)), len(front.solutions)
        priority = _priority(instance, plans[0]) if plans else 0
        yield _Outline(
            key, name, front.label, size, front.seconds, objectives, points, priority, boxes.get(key)
        )


def _priority(instance: Instance, plan: Solution) -> float:
    has_choice = instance.best_effort or instance.due_nodes
    return instance.priorities[stops_of(plan.routes)].sum() if has_choice else 0


def _front_of(points: Floats) -> Floats:
    return points[non_dominated(points)]


def _measured(outline: _Outline, merged: _Merged | None, *, compared: bool) -> Measured:
    box = outline.box or (None if merged is None else box_around(merged.points, outline.objectives))
    figures: Row = {"size": outline.size, "points": len(outline.points), "seconds": outline.seconds}
    reference = None
    if compared and merged and outline.priority == merged.priority:
        reference = merged.points
    elif compared and merged and outline.size:  # no distance in figures makes up for a required or due job
        figures["coverage"] = int(outline.priority < merged.priority)
    figures |= _indicators(outline.points, box, reference)
    if len(outline.objectives) == 1 and outline.size:
        figures["best"] = SIGN[outline.objectives[0]] * outline.points.min()
        if reference is not None:
            figures["gap"] = indicators.gap(outline.points, reference)
    row = {
        **dict.fromkeys(KEYS),
        "instance": outline.name,
        "label": outline.label,
        **{name: None if value is None else tidy(value) for name, value in figures.items()},
        "box": box and {name: list(side) for name, side in box.sides.items()},
        "reference_point": box and [tidy(box.reference)] * len(box.sides),
    }
    return Measured(outline.key, row)


def _indicators(points: Floats, box: Box | None, reference: Floats | None) -> Row:
    if box is None or not len(points):
        return {"hypervolume": 0}
    scaled = box.scaled(points)
    found = {
        "hypervolume": indicators.hypervolume(scaled, box.reference),
        "density": indicators.density(scaled),
    }
    if reference is None:
        return found
    return {
        **found,
        **indicators.distances(scaled, box.scaled(reference)),
        "coverage": indicators.coverage(points, reference),
        "spread": indicators.spread(scaled, box.scaled(reference)),
        "epsilon_mult": indicators.epsilon_mult(points, reference, box.signs),
    }
