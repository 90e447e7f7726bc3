"""tsrpp-roads: put an OSRM server's distances and driving times into each instance."""

from __future__ import annotations

import functools
import itertools
import time
from argparse import Namespace
from typing import TYPE_CHECKING

from motsrpp.cli.flags.osrm import add_osrm_flags, server_of
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.errors import InputError, NoPlanError, listed, located
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.model.size_limits import MAX_MATRIX_NODES

if TYPE_CHECKING:
    from motsrpp.maps.road_matrix import RoadTable
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front

DESCRIPTION = """\
Replace each instance's estimated travel with road distances (km) and driving
times (minutes) from an OSRM server. Put it between tsrpp-gen and
tsrpp-construct. Only coordinates are sent, and only to the server named.

Plans already in the stream are timed again on the roads; those that then break
a rule or are dominated are dropped."""
EXAMPLES = (
    (
        "plan a day on real roads",
        "tsrpp-gen jobs.csv --depot 43.735,7.42 | tsrpp-roads --osrm http://localhost:5000"
        " | tsrpp-construct | tsrpp-vnd",
    ),
    (
        "ask once and keep the answer, without the jobs that no road reaches",
        "tsrpp-roads day.ndjson --osrm http://localhost:5000 --skip-unreachable -o roads.ndjson",
    ),
)


def build_parser() -> Parser:
    parser = Parser("tsrpp-roads", "use real road distances and driving times", DESCRIPTION, EXAMPLES)
    parser.add_streams()
    parser.add_argument(
        "--skip-unreachable",
        action="store_true",
        help="set aside the optional jobs that no road reaches (default: name them and fail)",
    )
    add_osrm_flags(parser, "base URL of the OSRM server (required; there is no default)", required=True)
    return parser


def run(args: Namespace) -> None:
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.stream.blocks import write_block
    from motsrpp.maps.osrm import road_table

    server = server_of(args)
    # Fronts of one day follow each other, and need one table between them.
    table_of = functools.lru_cache(1)(lambda places: road_table(server, places, args.request_size))
    with output(args.output) as file:
        for front in read_blocks(args.files):
            started = time.perf_counter()
            with located(front.instance.name):
                _check_fit(front.instance)
                table = table_of(tuple(site.at for site in front.instance.nodes))
                instance = _with_table(front.instance, table, args)
            write_block(file, _timed_again(front, instance, started))


def main() -> int:
    return execute(build_parser(), run)


def _check_fit(instance: Instance) -> None:
    if not instance.geographic:
        raise InputError("roads need places with lat and lon; leave tsrpp-roads out")
    if len(instance.nodes) > MAX_MATRIX_NODES:
        raise InputError(
            f"{len(instance.nodes):,} places are over the limit of {MAX_MATRIX_NODES:,}; split the jobs"
        )


def _with_table(instance: Instance, table: RoadTable, args: Namespace) -> Instance:
    from motsrpp.maps.road_matrix import UNREACHABLE, on_roads, unreachable_jobs

    reasons = unreachable_jobs(instance, table, args.max_snap)
    named = {node: f"{instance.nodes[node].id} ({reason})" for node, reason in reasons.items()}
    problem = f"{UNREACHABLE}: {listed(named.values())}"
    if named and not args.skip_unreachable:
        raise InputError(f"{problem}; correct lat and lon, raise --max-snap, or pass --skip-unreachable")
    if required := [named[node] for node in instance.required_nodes if node in named]:
        raise NoPlanError(
            f"{instance.name}: required but {UNREACHABLE}: {listed(required)}; "
            "correct lat and lon, raise --max-snap, or make the job optional"
        )
    if len(named) == instance.size:
        raise NoPlanError(f"{instance.name}: every job is {problem}; check that the server's map covers them")
    if named:
        say(f"{instance.name}: set aside as {problem}")
    return on_roads(instance, table, list(named), "OSRM")


def _timed_again(front: Front, instance: Instance, started: float) -> Front:
    """The plans of `front` that hold on `instance`, less any job set aside; the instance alone if none."""
    from motsrpp.model.dominance import on_front
    from motsrpp.model.evaluate import evaluate
    from motsrpp.model.solution import Front

    kept = []
    for solution in front.solutions:
        routes = [
            [instance.node_of[job] for job in front.instance.ids_of(route) if job in instance.node_of]
            for route in solution.routes
        ]
        team = list(itertools.compress(solution.technicians, routes))
        if team and not (found := evaluate(instance, list(filter(None, routes)), team)).violations:
            kept.append(found.solution)
    if kept:
        kept = list(itertools.compress(kept, on_front(instance, kept)))
    if lost := len(front.solutions) - len(kept):
        say(
            f"{instance.name}: dropped {lost} of {len(front.solutions)} plans, which break a rule or are "
            "dominated on the roads; put tsrpp-roads before tsrpp-construct"
        )
    if not kept:
        return Front(instance)
    stage = {"command": "tsrpp-roads", "seconds": round(time.perf_counter() - started, 3)}
    return Front(instance, tuple(kept), front.label, (*front.stages, stage))
