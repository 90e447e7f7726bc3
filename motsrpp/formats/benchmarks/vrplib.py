"""What VRPLIB adds to a TSPLIB file: windows, service, prizes, several depots and unlike vehicles.

The dialects are those of LKH-3, CVRPLIB and PyVRP. A file with loads alone is `cvrplib`'s.
"""

from dataclasses import replace
from typing import Any

from motsrpp.errors import InputError, listed, located
from motsrpp.formats.benchmarks.fleet import with_hours
from motsrpp.formats.benchmarks.tsplib_syntax import (
    ALLOWED,
    BACKHAULS,
    CAPACITIES,
    DEMANDS,
    DURATION,
    DURATIONS,
    HOMES,
    PRIZES,
    SCORES,
    SERVICES,
    WINDOWS,
    TsplibFile,
    node_number,
    unsupported,
)
from motsrpp.model.fleet import with_free_fleet
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site, check_window
from motsrpp.model.team import Technician, numbered_team

TYPES = ("VRPTW", "CVRPTW", "PCVRPTW", "SDVRPTW", "MDVRP", "MDVRPTW", "TSPTW")
_BY_VEHICLE = (CAPACITIES, HOMES, ALLOWED, DURATIONS)
_OWN = (WINDOWS, SERVICES, PRIZES, DURATION, *_BY_VEHICLE)
_NEEDS = {"PC": PRIZES, "SD": ALLOWED, "TW": WINDOWS}  # by a part of the TYPE
_ONE_ROUTE = ("TSP", "ATSP", "TSPTW", "OP")


def is_vrplib(file: TsplibFile, kind: str) -> bool:
    """Whether `file`, whose TYPE is `kind`, has more rules than loads."""
    return kind in TYPES or any(map(file.has, _OWN))


def published_rounding(file: TsplibFile, kind: str) -> str:
    """What EUC_2D means in the family of `file`. Its best known values hold only under that rule."""
    if kind.startswith(("SD", "MD")) or file.has(ALLOWED) or file.has(HOMES):
        return "none"
    return "floor1" if file.has(WINDOWS) and kind != "TSPTW" else "nearest"


def home_depots(file: TsplibFile, depots: list[int]) -> list[int]:
    """The depot of each vehicle; none, if the file does not give one for each."""
    if not file.has(HOMES):
        if len(depots) > 1:
            raise InputError(f"there are several depots, but no {HOMES}; add it, with a row for each vehicle")
        return []
    homes = _by_vehicle(file, HOMES)
    if strays := [home for home in homes if home not in depots]:
        raise InputError(f"{HOMES}: node {strays[0]} is no depot; choose from {listed(depots)}")
    return list(map(int, homes))


def with_rules(instance: Instance, file: TsplibFile, kind: str, depots: list[int]) -> Instance:
    """`instance`, whose technicians are at their depots if they have any, under the rules of `file`."""
    _check_sections(file, kind)
    hours = _hours(file)
    duration = file.limit(DURATION) or file.limit("DISTANCE")
    instance = replace(
        instance,
        customers=_customers(instance, file, hours, depots),
        technicians=_fleet(instance, file, {depot: hours[depot] for depot in depots}),
        capacity=file.limit("CAPACITY"),
        shift=duration,
        flexible_start=file.has(WINDOWS) and bool(duration or file.has(DURATIONS)),
        open=kind == "OVRP",
        **_goal(file),
    )
    if file.has(WINDOWS):
        opens, closes = zip(*(hours[depot] for depot in depots), strict=True)
        instance = with_hours(instance, min(opens), max(closes))
    is_free = not file.has("VEHICLES") and (kind not in _ONE_ROUTE or file.has(DEMANDS))
    return with_free_fleet(instance) if is_free else instance


def _check_sections(file: TsplibFile, kind: str) -> None:
    if file.has(BACKHAULS):
        raise unsupported(BACKHAULS, "backhauls")
    if file.has("DISTANCE") and file.has(WINDOWS):
        raise unsupported("DISTANCE beside time windows", "a limit on each route's length without its waits")
    rivals = ((DURATION, DURATIONS, "DISTANCE"), ("CAPACITY", CAPACITIES), ("SERVICE_TIME", SERVICES))
    for names in (*rivals, (PRIZES, SCORES)):
        if len(given := list(filter(file.has, names))) > 1:
            raise InputError(f"{given[0]} and {given[1]} give the same rule; keep one")
    for part, name in _NEEDS.items():
        if part in kind:
            file.section(name)
    if file.has(DEMANDS) != bool(file.limit("CAPACITY") or file.has(CAPACITIES)):
        raise InputError(f"{DEMANDS} and a CAPACITY above 0 go together; give both or neither")


def _goal(file: TsplibFile) -> dict[str, Any]:
    if file.has(PRIZES):  # the least distance plus missed prizes is the most prizes less distance
        return {"objectives": ("net",), "cost_per_km": 1}
    return {"objectives": ("profit",) if file.has(SCORES) else ("cost",)}


def _hours(file: TsplibFile) -> dict[int, tuple[Any, ...]]:
    """When each node opens and closes."""
    if not file.has(WINDOWS):
        return dict.fromkeys(range(1, file.dimension + 1), (None, None))
    hours = file.section(WINDOWS).by_node(file.dimension, 2)
    for node, window in hours.items():
        with located(f"{WINDOWS}: node {node}"):
            check_window(*window)
    return hours


def _customers(
    instance: Instance, file: TsplibFile, hours: dict[int, tuple[Any, ...]], depots: list[int]
) -> tuple[Site, ...]:
    demands, services, prizes = (_by_node(file, name) for name in (DEMANDS, SERVICES, PRIZES))
    if any(services.get(depot) for depot in depots):
        raise unsupported(f"A depot's time in {SERVICES}", "loading times")
    service, pins = file.number("SERVICE_TIME") or 0, _pins(instance, file)
    return tuple(
        replace(
            site,
            profit=prizes.get(node, site.profit),
            service=services.get(node, service),
            earliest=hours[node][0],
            latest=hours[node][1],
            required=not (prizes.get(node) or file.has(SCORES)),  # as in PyVRP, no prize means no choice
            demand=demands.get(node, 0),
            technicians=pins.get(node, ()),
        )
        for site in instance.customers
        for node in [int(site.id)]
    )


def _pins(instance: Instance, file: TsplibFile) -> dict[int, tuple[str, ...]]:
    """The vehicles that may serve each customer whom not all may."""
    if not file.has(ALLOWED):
        return {}
    allowed: dict[int, list[str]] = {int(site.id): [] for site in instance.customers}
    for vehicle, nodes in sorted(file.section(ALLOWED).by_vehicle(file.vehicles, None).items()):
        with located(f"{ALLOWED}: vehicle {vehicle}"):
            for node in {node_number(float(value), file.dimension) for value in nodes} & allowed.keys():
                allowed[node].append(str(vehicle))
    if barred := [node for node, names in allowed.items() if not names]:
        raise InputError(f"{ALLOWED} lets no vehicle serve node {listed(barred, 3)}; add it to a row")
    return {node: tuple(names) for node, names in allowed.items() if len(names) < file.vehicles}


def _fleet(instance: Instance, file: TsplibFile, hours: dict[int, tuple[Any, ...]]) -> tuple[Technician, ...]:
    if not any(map(file.has, ("VEHICLES", *_BY_VEHICLE))):
        return instance.technicians
    team = list(instance.technicians if file.has(HOMES) else numbered_team(file.vehicles))
    for section, field in ((CAPACITIES, "capacity"), (DURATIONS, "shift")):
        for index, value in enumerate(_by_vehicle(file, section) if file.has(section) else ()):
            own: dict[str, Any] = {field: value}
            team[index] = replace(team[index], **own)
    if len(set(hours.values())) > 1:
        for index, technician in enumerate(team):
            opens, closes = hours[int((technician.depot or instance.depot).id)]
            team[index] = replace(technician, start=opens, finish=closes)
    return tuple(team)


def _by_node(file: TsplibFile, name: str) -> dict[int, float]:
    rows = file.section(name).by_node(file.dimension, 1) if file.has(name) else {}
    return {node: value for node, (value,) in rows.items()}


def _by_vehicle(file: TsplibFile, name: str) -> list[float]:
    return [value for _, (value,) in sorted(file.section(name).by_vehicle(file.vehicles, 1).items())]
