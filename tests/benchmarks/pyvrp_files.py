"""PyVRP's model of a public file with time windows, made without our readers.

It is what PyVRP solves, and a second opinion on our plans: PyVRP has its own parser and evaluator.
"""

from typing import NamedTuple

import numpy as np
import pyvrp
import vrplib

from tests.benchmarks.pipeline import Failure, lines

FINE, FINEST = 1000, 10**6  # units of an unrounded distance, for solving and for checking
SCALES = {"toptw": 100, "solomon": 10, "vrptw": 10, "pcvrptw": 10}  # of the families that round down
# The length of a leg to a customer who is not allowed. At PyVRP's own 2**44, it often never returns.
BARRED = 10**9


class Model(NamedTuple):
    """`scale` is its units in one of the file's. `first_id` is the file's number of its first client."""

    data: pyvrp.ProblemData
    scale: int
    first_id: int

    def vehicles(self):
        """For each vehicle type, the indexes of its vehicles in the file's order."""
        return [list(map(int, kind.name.split(","))) for kind in self.data.vehicle_types()]


def model(path, technicians, *, to_check=False):
    """Unrounded travel is rounded up for solving and down for checking, so that a fair plan always holds."""
    family = path.parent.name
    scale = SCALES.get(family, FINEST if to_check else FINE)

    def whole(values):
        scaled = np.asarray(values) * scale
        is_up = family not in SCALES and not to_check
        return (np.ceil(scaled - 1e-9) if is_up else np.floor(scaled + 1e-9)).astype(np.int64)

    if family in ("toptw", "solomon"):
        read = _toptw if family == "toptw" else _solomon
        return Model(_problem(whole, technicians, *read(path)), scale, int(family == "solomon") + 1)
    data = pyvrp.read(path, whole)
    if not to_check:
        data = data.replace(
            distance_matrices=[np.minimum(matrix, BARRED) for matrix in data.distance_matrices()],
            duration_matrices=[np.minimum(matrix, BARRED) for matrix in data.duration_matrices()],
        )
    return Model(data, scale, data.num_depots + 1)


def _toptw(path):
    rows = [list(map(float, line.split())) for line in path.read_text().splitlines()[2:] if line.strip()]
    table = np.array([[*row[1:5], *row[-2:]] for row in rows])
    return table[:, :2], table[:, 4:], table[:, 2], table[:, 3], np.zeros(len(table)), 0


def _solomon(path):
    """PyVRP itself would take LKH-3's FLOOR_2D for whole distances."""
    file = vrplib.read_instance(path, compute_edge_weights=False)
    services, prizes = np.full(file["dimension"], file["service_time"]), np.zeros(file["dimension"])
    return file["node_coord"], file["time_window"], services, prizes, file["demand"], file["capacity"]


def _problem(whole, technicians, places, windows, services, prizes, demands, capacity):
    travel = whole(np.linalg.norm(places[:, None] - places, axis=2))
    windows, services, prizes = (whole(values).tolist() for values in (windows, services, prizes))
    clients = [
        pyvrp.Client(
            node,
            delivery=[int(demands[node])] if capacity else [],
            service_duration=services[node],
            tw_early=windows[node][0],
            tw_late=windows[node][1],
            prize=prizes[node],
            required=bool(capacity),
        )
        for node in range(1, len(places))
    ]
    names = ",".join(map(str, range(technicians)))
    fleet = pyvrp.VehicleType(technicians, [capacity] if capacity else [], tw_late=windows[0][1], name=names)
    locations = [pyvrp.Location(*place) for place in places.tolist()]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], [travel], [travel])


def confirm(path, technicians, stream):
    """Fail unless PyVRP finds each plan of `stream` feasible, and of the stated cost and prizes."""
    problem = model(path, technicians, to_check=True)
    kinds = {str(who + 1): kind for kind, group in enumerate(problem.vehicles()) for who in group}
    for plan in (record for record in lines(stream) if record["type"] == "solution"):
        routes = [
            pyvrp.Route(problem.data, [job - problem.first_id for job in route], kinds[name])
            for name, route in zip(plan.get("technicians", ["1"]), plan["routes"], strict=True)
        ]
        theirs = pyvrp.Solution(problem.data, routes)
        cost, prizes = theirs.distance() / problem.scale, theirs.prizes() / problem.scale
        has_prizes = theirs.prizes() or theirs.uncollected_prizes()
        if not theirs.is_feasible():
            raise Failure("PyVRP finds the plan infeasible")
        if abs(cost - plan["cost"]) > 0.01 or (has_prizes and abs(prizes - plan["profit"]) > 0.01):
            raise Failure(f"PyVRP finds a cost of {cost} and prizes of {prizes}")
