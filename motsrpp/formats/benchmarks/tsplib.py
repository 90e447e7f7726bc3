"""TSPLIB files (Reinelt 1991), and OPLib's additions to them: scores and a cost limit. See also `cvrplib`."""

import numpy as np

from motsrpp.errors import InputError, located
from motsrpp.formats.benchmarks import cvrplib
from motsrpp.formats.benchmarks.tsplib_syntax import WEIGHTS, ByNode, TsplibFile, node_number, parse_tsplib
from motsrpp.formats.benchmarks.tsplib_weights import weight_matrix
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import Travel

# For each EDGE_WEIGHT_TYPE: the metric, its rounding, and how many coordinates a node has.
_RULES = {
    "EUC_2D": ("euclidean", "nearest", 2),
    "EUC_3D": ("euclidean", "nearest", 3),
    "CEIL_2D": ("euclidean", "ceil", 2),
    "CEIL_3D": ("euclidean", "ceil", 3),
    "EXACT_2D": ("euclidean", "none", 2),
    "EXACT_3D": ("euclidean", "none", 3),
    "MAN_2D": ("manhattan", "nearest", 2),
    "MAN_3D": ("manhattan", "nearest", 3),
    "MAX_2D": ("maximum", "nearest", 2),
    "MAX_3D": ("maximum", "nearest", 3),
    "ATT": ("att", "none", 2),
    "GEO": ("geo", "none", 2),
}
_COORDINATES, _DISPLAY, _SCORES = "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "NODE_SCORE_SECTION"


def read_tsplib(data: bytes, name: str | None = None) -> Instance:
    """The instance in `data`, called `name` or else as the file says. Without scores, each profit is 1."""
    file = parse_tsplib(data)
    kind = file.choice("TYPE", ("TSP", "ATSP", "OP", *cvrplib.TYPES)) if "TYPE" in file.keywords else "TSP"
    depot = _depot(file)
    customers = [node for node in range(1, file.dimension + 1) if node != depot]
    travel, places = _travel_and_places(file, [depot, *customers])
    scores = _scores(file)
    instance = Instance(
        name=name or file.keywords.get("NAME", "").removesuffix(".tsp") or "instance",
        depot=Site(depot, places.get(depot, ())),
        customers=tuple(Site(node, places.get(node, ()), scores.get(node, (1,))[0]) for node in customers),
        travel=travel,
        max_cost=file.number("COST_LIMIT"),
    )
    return cvrplib.with_loads(instance, file, kind)


def _travel_and_places(file: TsplibFile, order: list[int]) -> tuple[Travel, ByNode]:
    kind = file.choice("EDGE_WEIGHT_TYPE", (*_RULES, "EXPLICIT"))
    if kind == "EXPLICIT":
        rows = np.array(order) - 1
        return Travel("matrix", distances=weight_matrix(file)[np.ix_(rows, rows)]), _drawing(file)
    if WEIGHTS in file.sections:
        raise InputError(f"{kind} takes no {WEIGHTS}; remove it, or set EDGE_WEIGHT_TYPE to EXPLICIT")
    metric, rounding, axes = _RULES[kind]
    return Travel(metric, rounding), file.section(_COORDINATES).by_node(file.dimension, axes)


def _drawing(file: TsplibFile) -> ByNode:
    """Where the nodes of a matrix are drawn, if the file says."""
    section = file.sections.get(_DISPLAY) or file.sections.get(_COORDINATES)
    if section is None:
        return {}
    spatial = len(section.numbers) == 4 * file.dimension
    return section.by_node(file.dimension, 3 if spatial else 2)


def _scores(file: TsplibFile) -> ByNode:
    if _SCORES in file.sections or file.keywords.get("TYPE", "").upper().startswith("OP"):
        return file.section(_SCORES).by_node(file.dimension, 1)
    return {}


def _depot(file: TsplibFile) -> int:
    section = file.sections.get("DEPOT_SECTION")
    depots = [value for value in section.numbers if value != -1] if section else []  # -1 ends the list
    with located("DEPOT_SECTION"):
        if len(depots) > 1:
            raise InputError("several depots are not supported; keep one")
        return node_number(depots[0], file.dimension) if depots else 1
