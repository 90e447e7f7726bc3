"""tsrpp-roads: put distances and times by road into each instance, from a map file or an OSRM server."""

from __future__ import annotations

import functools
import itertools
import time
from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from motsrpp.cli.flags.osm import add_osm_flag
from motsrpp.cli.flags.osrm import add_osrm_flags, server_of
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.errors import InputError, NoPlanError, listed, located, quoted
from motsrpp.extras import require_extra
from motsrpp.flag_values import number
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.maps.travel_source import RoadSource, recorded, source_text
from motsrpp.model.size_limits import MAX_MATRIX_NODES

if TYPE_CHECKING:
    from motsrpp.maps.road_matrix import RoadTable
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front

    Places = tuple[tuple[float, ...], ...]

DESCRIPTION = """\
Replace each instance's estimated travel with road distances (km) and driving
times (minutes). Put it between tsrpp-gen and tsrpp-construct.

With --osm they come from an OpenStreetMap extract, and nothing leaves this
computer. The first use of a file reads it whole; later ones use a cache. With
--osrm they come from a server, to which only coordinates are sent.

Plans already in the stream are timed again on the roads; those that then break
a rule or are dominated are dropped."""
EXAMPLES = (
    (
        "plan a day on real roads",
        "tsrpp-gen jobs.csv --depot 43.735,7.42 | tsrpp-roads --osm region.osm.pbf"
        " | tsrpp-construct | tsrpp-vnd",
    ),
    ("allow 30% more time for the rush hour", "tsrpp-roads day.ndjson --osm region.osm.pbf --traffic 1.3"),
    (
        "ask a server once and keep the answer, without the jobs that no road reaches",
        "tsrpp-roads day.ndjson --osrm http://localhost:5000 --skip-unreachable -o roads.ndjson",
    ),
)
_PROFILES = {"driving": "car", "bike": "bicycle", "cycling": "bicycle", "walking": "foot"}
_PROFILES |= {name: name for name in _PROFILES.values()}


def build_parser() -> Parser:
    parser = Parser("tsrpp-roads", "use real road distances and driving times", DESCRIPTION, EXAMPLES)
    parser.add_streams()
    add_osm_flag(parser, "OpenStreetMap extract of the region, such as region.osm.pbf (give this or --osrm)")
    parser.add_argument(
        "--traffic",
        metavar="FACTOR",
        type=number(0.1, 10),
        help="multiply every travel time, as by 1.3 for busy roads (default: 1, for empty ones)",
    )
    parser.add_argument(
        "--skip-unreachable",
        action="store_true",
        help="set aside the optional jobs that no road reaches (default: name them and fail)",
    )
    add_osrm_flags(
        parser,
        "base URL of an OSRM server (there is no default)",
        profile_help="with --osm: car, bicycle or foot; ",
    )
    return parser


def run(args: Namespace) -> None:
    from motsrpp.analysis.replanning.places import with_unmeasured
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.stream.blocks import write_block

    # Fronts of one day follow each other, and need one table between them.
    table_of = functools.lru_cache(1)(_table_maker(args))
    with output(args.output) as file:
        for front in read_blocks(args.files):
            started = time.perf_counter()
            with located(front.instance.name):
                instance = with_unmeasured(front.instance)
                _check_fit(instance)
                profile, traffic = _settings(front.instance, args)
                # A technician's home is a node on every day of a week, but only one place.
                index_of: dict[tuple[float, ...], int] = {}
                indexes = [index_of.setdefault(site.at, len(index_of)) for site in instance.nodes]
                table = table_of(tuple(index_of), profile).in_traffic(traffic).at(indexes)
                source = source_text(None if args.osm is None else profile, traffic)
                instance = _with_table(instance, table, source, args)
            write_block(file, _timed_again(front, instance, started))


def main() -> int:
    return execute(build_parser(), run)


def _table_maker(args: Namespace) -> Callable[[Places, str], RoadTable]:
    if (args.osm is None) == (args.osrm is None):
        raise InputError("give either --osm FILE or --osrm URL; see tsrpp-roads --help")
    if args.osm is None:
        from motsrpp.maps.osrm import road_table

        server = server_of(args)
        return lambda places, _: road_table(server, places, args.request_size)
    if args.profile not in (None, *_PROFILES):
        raise InputError(f"--profile is {quoted(args.profile)}; with --osm, choose car, bicycle or foot")
    require_extra("maps")
    from motsrpp.maps.extract.source import Extract
    from motsrpp.maps.routing.profiles import PROFILES
    from motsrpp.maps.routing.router import Router

    extract = Extract(args.osm)
    return lambda places, profile: Router(extract, PROFILES[profile], places).table()


def _settings(instance: Instance, args: Namespace) -> RoadSource:
    """The flags' profile and traffic. A re-planned day keeps its own, unless the flags say otherwise."""
    from motsrpp.analysis.replanning.places import unmeasured

    usual = recorded(instance.travel.source) if instance.history or unmeasured(instance) else RoadSource()
    return RoadSource(_PROFILES.get(args.profile, usual.profile), args.traffic or usual.traffic)


def _check_fit(instance: Instance) -> None:
    if not instance.geographic:
        raise InputError("roads need places with lat and lon; leave tsrpp-roads out")
    if len(instance.nodes) > MAX_MATRIX_NODES:
        raise InputError(
            f"{len(instance.nodes):,} places are over the limit of {MAX_MATRIX_NODES:,}; split the jobs"
        )


def _with_table(instance: Instance, table: RoadTable, source: str, args: Namespace) -> Instance:
    from motsrpp.maps.road_matrix import UNREACHABLE, on_roads, unreachable_jobs

    reasons = unreachable_jobs(instance, table, args.max_snap)
    named = {node: f"{instance.nodes[node].id} ({reason})" for node, reason in reasons.items()}
    problem = f"{UNREACHABLE}: {listed(named.values())}"
    if named and not args.skip_unreachable:
        raise InputError(f"{problem}; correct lat and lon, raise --max-snap, or pass --skip-unreachable")
    required = [named[node] for node in instance.required_nodes if node in named]
    if required and not instance.best_effort:
        raise NoPlanError(
            f"{instance.name}: required but {UNREACHABLE}: {listed(required)}; "
            "correct lat and lon, raise --max-snap, or make the job optional"
        )
    if len(named) == instance.size and not instance.best_effort:
        raise NoPlanError(f"{instance.name}: every job is {problem}; check that the map covers them")
    if named:
        say(f"{instance.name}: set aside as {problem}")
    return on_roads(instance, table, list(named), source)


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
        if not team and not instance.best_effort:
            continue
        if not (found := evaluate(instance, list(filter(None, routes)), team)).violations:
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
