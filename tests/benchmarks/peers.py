"""PyVRP and VROOM as a stage: python -m tests.benchmarks.peers pyvrp|vroom SECONDS THREADS [FILE]

It reads an instance and writes the peer's plan, scored by the plain evaluator. A peer that finds no feasible
plan gives an empty front. Only the solver is timed, not building its model. The models cover what the tables
use: a team of equals at one depot, with a shift and windows, a cost limit, or a capacity. Given the FILE of
the instance, PyVRP takes its model from `pyvrp_files` instead.
"""

import faulthandler
import sys
import time
from datetime import timedelta
from pathlib import Path

import numpy as np

from motsrpp.formats.stream.blocks import read_stream, write_block
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front

TICKS = 600  # a minute; travel is rounded up to these, so that the peers' plans stay feasible
FINE = 1000  # units of an unrounded distance
PRIZE_RATE = 100  # prize for a unit of travel on a typical route: profit comes first, travel breaks ties
FIRST_PENALTY = 5 * PRIZE_RATE


def matrix(instance):
    """Whole travel times for a day with a shift, else whole distances. An open route returns for free."""
    nodes = np.arange(len(instance.nodes))
    if instance.shift:
        values = instance.travel_time(nodes[:, None], nodes) * TICKS
    else:
        values = instance.distance(nodes[:, None], nodes) * (1 if instance.max_cost else FINE)
    values = np.ceil(values).astype(np.int64)
    np.fill_diagonal(values, 0)
    if instance.open:
        values[:, 0] = 0
    return values


def window(instance, site):
    """When service may start, in ticks from the day's start."""
    early = 0 if site.earliest is None else max(site.earliest - instance.start, 0)
    late = instance.shift if site.latest is None else site.latest - instance.start
    return round(early * TICKS), round(late * TICKS)


def prize_scale(instance, travel, ticks=TICKS):
    """The factor on profits that makes a typical customer worth PRIZE_RATE times the effort that it takes."""
    nearest = np.partition(travel, 2, axis=1)[1:, 1:3].mean()
    effort = nearest + np.mean([site.service for site in instance.customers]) * ticks
    return PRIZE_RATE * effort / np.mean([site.profit for site in instance.customers])


def pyvrp_routes(instance, travel, seconds, threads):
    """PyVRP has one thread, whatever `threads` is."""
    import pyvrp

    optional = not instance.required_nodes
    scale = prize_scale(instance, travel) if optional else 0

    def client(node, site):
        rules = (
            dict(zip(("tw_early", "tw_late"), window(instance, site), strict=True)) if instance.shift else {}
        )
        return pyvrp.Client(
            node,
            delivery=[round(site.demand)] if instance.capacity else [],
            service_duration=round(site.service * TICKS),
            prize=round(site.profit * scale),
            required=site.required,
            **rules,
        )

    limits = {"capacity": [int(instance.capacity)]} if instance.capacity else {}
    limits |= {"max_distance": int(instance.max_cost)} if instance.max_cost else {}
    limits |= {"tw_late": int(instance.shift * TICKS)} if instance.shift else {}
    data = pyvrp.ProblemData(
        [pyvrp.Location(*(site.at[:2] or (0, 0))) for site in instance.nodes],
        [client(node, site) for node, site in enumerate(instance.customers, 1)],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(len(instance.technicians), **limits)],
        [travel],
        [travel if instance.shift else np.zeros_like(travel)],
    )
    routes, took = _solved(data, seconds, profit_first=optional)
    return [[client + 1 for client in clients] for _, clients in routes], took


def pyvrp_file_routes(instance, path, seconds):
    """By technician, PyVRP's routes on its own model of the file."""
    import pyvrp

    from tests.benchmarks.pyvrp_files import model

    problem, profit_first = model(path, len(instance.technicians)), instance.objectives == ("profit",)
    data = problem.data
    if profit_first:
        scale = prize_scale(instance, data.distance_matrix(0), problem.scale) / problem.scale
        kept = ("location", "service_duration", "tw_early", "tw_late", "required")
        clients = [
            pyvrp.Client(prize=round(client.prize * scale), **{name: getattr(client, name) for name in kept})
            for client in data.clients()
        ]
        data = data.replace(clients=clients)
    routes, took = _solved(data, seconds, profit_first=profit_first)
    idle = problem.vehicles()
    nodes = [instance.node_of[client + problem.first_id] for client in range(data.num_clients)]
    return {idle[kind].pop(0): [nodes[client] for client in clients] for kind, clients in routes}, took


def _solved(data, seconds, *, profit_first):
    """The vehicle type and the clients of each route, and the time taken."""
    import pyvrp

    class PrizePenalties(pyvrp.PenaltyParams):
        """PyVRP's own start far above any prize, and take longer to come down than a run lasts."""

        def midpoint_penalties(self, data):
            return [], FIRST_PENALTY, FIRST_PENALTY

    penalties = PrizePenalties(solutions_between_updates=100) if profit_first else pyvrp.PenaltyParams()
    began = time.perf_counter()
    best = pyvrp.solve(
        data,
        lambda cost: time.perf_counter() - began > seconds,
        collect_stats=False,
        params=pyvrp.SolveParams(penalty=penalties),
    ).best
    took = time.perf_counter() - began
    routes = best.routes() if best.is_feasible() else []
    return [(one.vehicle_type(), [s.idx for s in one.schedule() if s.is_client()]) for one in routes], took


def vroom_routes(instance, travel, seconds, threads):
    """VROOM at its deepest exploration. It has priorities from 0 to 100 in place of profits."""
    import vroom

    problem = vroom.Input()
    problem.set_durations_matrix("car", travel)
    day = vroom.TimeWindow(0, int(instance.shift * TICKS))
    for number in range(len(instance.technicians)):
        problem.add_vehicle(vroom.Vehicle(number, start=0, end=0, time_window=day))
    most = max(site.profit for site in instance.customers)
    for node, site in enumerate(instance.customers, 1):
        job = vroom.Job(
            node,
            location=node,
            default_service=round(site.service * TICKS),
            priority=round(100 * site.profit / most),
            time_windows=[vroom.TimeWindow(*window(instance, site))],
        )
        problem.add_job(job)
    began = time.perf_counter()
    solution = problem.solve(exploration_level=5, nb_threads=threads, timeout=timedelta(seconds=seconds))
    took = time.perf_counter() - began
    visits = solution.routes.query("type == 'job'").groupby("vehicle_id")["location_index"]
    return [route.tolist() for _, route in visits], took


GRACE = 10  # seconds


def main(peer, seconds, threads, file=None):
    (block,) = read_stream("-")
    instance, solver = block.instance, {"pyvrp": pyvrp_routes, "vroom": vroom_routes}[peer]
    if file:
        # On some files PyVRP never returns. That counts as no plan: exit 1, with nothing written.
        faulthandler.dump_traceback_later(2 * float(seconds) + GRACE, exit=True)
        routes, took = pyvrp_file_routes(instance, Path(file), float(seconds))
    else:
        in_order, took = solver(instance, matrix(instance), float(seconds), int(threads))
        routes = dict(enumerate(in_order))
    team = sorted(routes)
    solutions = (evaluate(instance, [routes[who] for who in team], team).solution,) if routes else ()
    write_block(sys.stdout.buffer, Front(instance, solutions, peer, ({"command": peer, "seconds": took},)))


if __name__ == "__main__":
    main(*sys.argv[1:])
