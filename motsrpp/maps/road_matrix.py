"""Putting road distances into an instance, and finding the places that the roads do not reach."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.errors import InputError, quoted
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats, Travel
from motsrpp.synthetic.draws import VARIANCE_DECIMALS

UNREACHABLE = "unreachable by road"
DECIMALS = 4  # of kilometres and minutes: keeps tenths of a metre and of a second


class RoadTable(NamedTuple):
    """Kilometres and minutes between nodes, NaN where no road leads; metres from each node to its road."""

    distances: Floats
    durations: Floats
    snaps: Floats

    def at(self, indexes: ArrayLike) -> "RoadTable":
        """The table of the places with these indexes, which may repeat."""
        rows = np.asarray(indexes)
        return RoadTable(
            self.distances[np.ix_(rows, rows)], self.durations[np.ix_(rows, rows)], self.snaps[rows]
        )

    def in_traffic(self, factor: float) -> "RoadTable":
        """With every time multiplied."""
        return self._replace(durations=np.round(self.durations * factor, DECIMALS))


def off_road_text(metres: float) -> str:
    """How far a place is from the road that stands for it.

    >>> off_road_text(822.5), off_road_text(1329630)
    ('822 m from the nearest road', '1,330 km from the nearest road')
    """
    if math.isinf(metres):
        return "far from every road on the map"
    length = f"{metres:,.0f} m" if metres < 10_000 else f"{metres / 1000:,.0f} km"
    return f"{length} from the nearest road"


def unreachable_jobs(instance: Instance, table: RoadTable, max_snap: float) -> dict[int, str]:
    """Why each of some customers must go, so that a road joins the rest in any order.

    Raises InputError when the fault lies with a place where a day starts or ends.
    """
    firsts = sorted({vehicle.first_node for vehicle in instance.vehicle_types})
    lasts = sorted({vehicle.last_node for vehicle in instance.vehicle_types if vehicle.last_node is not None})
    for node in sorted({*firsts, *lasts}):
        if table.snaps[node] > max_snap:
            raise InputError(
                f"{_base_name(instance, node)} is {off_road_text(table.snaps[node])}; "
                "check its lat,lon and that the map covers it, or raise --max-snap"
            )
    gaps = np.isnan(table.distances) | np.isnan(table.durations)
    jobs = range(1, instance.size + 1)
    found = {job: off_road_text(table.snaps[job]) for job in jobs if table.snaps[job] > max_snap}
    # Each way is its gaps, and the words before and after the job's name.
    ways = [(gaps[node], f"from {_base_name(instance, node)} to ", "") for node in firsts]
    ways += [(gaps[:, node], "from ", f" to {_base_name(instance, node)}") for node in lasts]
    near = [job for job in jobs if job not in found]
    for missing, before, after in ways:
        if len(near) > 1 and missing[near].all():
            raise InputError(f"no road leads {before}any job{after}; move that place to a through road")
        found |= {job: f"no road {before}it{after}" for job in near if missing[job] and job not in found}
    found |= _cut_off(instance, gaps, [job for job in jobs if job not in found])
    return dict(sorted(found.items()))


def on_roads(instance: Instance, table: RoadTable, dropped: list[int], source: str) -> Instance:
    """`instance` with the table as its travel, and the customers `dropped` set aside."""
    # The gaps left are legs that no route takes, such as back to the depot on an open day.
    distances, durations = (
        np.nan_to_num(np.where(np.isnan(matrix), matrix.T, matrix))
        for matrix in (table.distances, table.durations)
    )
    travel = Travel("matrix", distances=distances, durations=durations, source=source, cv=instance.travel.cv)
    roads = replace(instance, travel=replace(travel, variances=_rescaled_variances(instance, durations)))
    return roads.without(dict.fromkeys(dropped, UNREACHABLE)) if dropped else roads


def _rescaled_variances(instance: Instance, durations: Floats) -> Floats | None:
    """The variances under which each leg keeps its coefficient of variation."""
    if instance.travel.variances is None:
        return None
    nodes = np.arange(len(durations))
    before = np.array([instance.travel_time(node, nodes) for node in nodes])
    stretch = np.divide(durations, before, out=np.ones_like(before), where=before > 0)
    return np.round(instance.travel.variances * stretch**2, VARIANCE_DECIMALS)


def _base_name(instance: Instance, node: int) -> str:
    if node in (0, instance.last_node):
        return "the end place" if node else "the depot"
    return f"the place {quoted(instance.nodes[node].id)}"


def _cut_off(instance: Instance, gaps: NDArray[np.bool_], jobs: list[int]) -> dict[int, str]:
    """Drop jobs until no gap is left between two: optional ones, then the most cut off, then the poorest."""
    apart = (gaps | gaps.T)[np.ix_(jobs, jobs)]
    counts = apart.sum(axis=1)
    sites = [instance.nodes[job] for job in jobs]
    found = {}
    while counts.any():
        worst = min(
            np.flatnonzero(counts).tolist(),
            key=lambda index: (sites[index].required, -counts[index], sites[index].profit),
        )
        other = int(apart[worst].argmax())
        ends = ("it", sites[other].id) if gaps[jobs[worst], jobs[other]] else (sites[other].id, "it")
        found[jobs[worst]] = f"no road from {ends[0]} to {ends[1]}"
        counts -= apart[worst]
        counts[worst] = 0
        apart[worst] = apart[:, worst] = False
    return found
