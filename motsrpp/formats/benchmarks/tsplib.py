"""TSPLIB files (Reinelt 1991), with OPLib's scores and cost limit. See also `cvrplib` and `vrplib`."""

import numpy as np

from motsrpp.errors import InputError, located
from motsrpp.formats.benchmarks import cvrplib, vrplib
from motsrpp.formats.benchmarks.tsplib_syntax import (
    SCORES,
    WEIGHTS,
    ByNode,
    TsplibFile,
    node_number,
    parse_tsplib,
)
from motsrpp.formats.benchmarks.tsplib_weights import weight_matrix
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel

# For each EDGE_WEIGHT_TYPE: the metric, its rounding, and how many coordinates a node has.
_RULES = {
    "EUC_2D": ("euclidean", "nearest", 2),
    "EUC_3D": ("euclidean", "nearest", 3),
    "CEIL_2D": ("euclidean", "ceil", 2),
    "CEIL_3D": ("euclidean", "ceil", 3),
    "EXACT_2D": ("euclidean", "none", 2),
    "EXACT_3D": ("euclidean", "none", 3),
    "FLOOR_2D": ("euclidean", "floor1", 2),
    "FLOOR_3D": ("euclidean", "floor1", 3),
    "MAN_2D": ("manhattan", "nearest", 2),
    "MAN_3D": ("manhattan", "nearest", 3),
    "MAX_2D": ("maximum", "nearest", 2),
    "MAX_3D": ("maximum", "nearest", 3),
    "ATT": ("att", "none", 2),
    "GEO": ("geo", "none", 2),
}
_FLOORS = {10: "floor1", 100: "floor2"}  # by SCALE
_TYPES = ("TSP", "ATSP", "OP", *cvrplib.TYPES, *vrplib.TYPES)
_COORDINATES, _DISPLAY = "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"


def read_tsplib(data: bytes, name: str | None = None) -> Instance:
    """The instance in `data`, called `name` or else as the file says. Without scores, each profit is 1."""
    file = parse_tsplib(data)
    kind = file.choice("TYPE", _TYPES) if "TYPE" in file.keywords else "TSP"
    depots = _depots(file)
    depot, homes = depots[0], vrplib.home_depots(file, depots)
    customers = sorted(set(range(1, file.dimension + 1)).difference(depots))
    order = [depot, *customers, *(home for home in homes if home != depot)]
    travel, places = _travel_and_places(file, kind, order)
    scores = _scores(file)
    instance = Instance(
        name=name or file.keywords.get("NAME", "").removesuffix(".tsp") or "instance",
        depot=Site(depot, places.get(depot, ())),
        customers=tuple(Site(node, places.get(node, ()), scores.get(node, (1,))[0]) for node in customers),
        travel=travel,
        max_cost=file.number("COST_LIMIT"),
        technicians=tuple(
            Technician(str(number), None if home == depot else Site(home, places.get(home, ())))
            for number, home in enumerate(homes or [depot], 1)
        ),
    )
    if vrplib.is_vrplib(file, kind):
        return vrplib.with_rules(instance, file, kind, depots)
    return cvrplib.with_loads(instance, file, kind)


def _travel_and_places(file: TsplibFile, kind: str, order: list[int]) -> tuple[Travel, ByNode]:
    rule = file.choice("EDGE_WEIGHT_TYPE", (*_RULES, "EXPLICIT"))
    if rule == "EXPLICIT":
        rows = np.array(order) - 1
        return Travel("matrix", distances=weight_matrix(file)[np.ix_(rows, rows)]), _drawing(file)
    if WEIGHTS in file.sections:
        raise InputError(f"{rule} takes no {WEIGHTS}; remove it, or set EDGE_WEIGHT_TYPE to EXPLICIT")
    metric, _, axes = _RULES[rule]
    travel = Travel(metric, _rounding(file, kind, rule))
    return travel, file.section(_COORDINATES).by_node(file.dimension, axes)


def _rounding(file: TsplibFile, kind: str, rule: str) -> str:
    """LKH-3 multiplies a distance by SCALE before it rounds, so SCALE gives the decimals that are kept."""
    scale = file.limit("SCALE") or 1
    if rule.startswith("FLOOR"):
        if scale not in _FLOORS:
            raise InputError(f"{rule} is read with SCALE 10 or 100; give one, or write EXACT_2D")
        return _FLOORS[int(scale)]
    if scale != 1 and not rule.startswith("EXACT"):
        raise InputError(f"SCALE is not supported beside {rule}; remove it, or write EXACT_2D")
    return vrplib.published_rounding(file, kind) if rule == "EUC_2D" else _RULES[rule][1]


def _drawing(file: TsplibFile) -> ByNode:
    """Where the nodes of a matrix are drawn, if the file says."""
    section = file.sections.get(_DISPLAY) or file.sections.get(_COORDINATES)
    if section is None:
        return {}
    spatial = len(section.numbers) == 4 * file.dimension
    return section.by_node(file.dimension, 3 if spatial else 2)


def _scores(file: TsplibFile) -> ByNode:
    if SCORES in file.sections or file.keywords.get("TYPE", "").upper().startswith("OP"):
        return file.section(SCORES).by_node(file.dimension, 1)
    return {}


def _depots(file: TsplibFile) -> list[int]:
    section = file.sections.get("DEPOT_SECTION")
    values = [value for value in section.numbers if value != -1] if section else []  # -1 ends the list
    with located("DEPOT_SECTION"):
        return list(dict.fromkeys(node_number(value, file.dimension) for value in values)) or [1]
