"""What CVRPLIB adds to a TSPLIB file: demands, a capacity, a route length and a service time."""

from dataclasses import replace

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.tsplib_syntax import BACKHAULS, DEMANDS, TsplibFile, unsupported
from motsrpp.model.fleet import with_free_fleet
from motsrpp.model.instance import Instance

TYPES = ("CVRP", "ACVRP", "DCVRP", "OVRP")
_OWN_KEYWORDS = ("VEHICLES", "DISTANCE", "SERVICE_TIME")


def with_loads(instance: Instance, file: TsplibFile, kind: str) -> Instance:
    """`instance` under the vehicle rules of `file`, whose TYPE is `kind`. The fleet is free."""
    # LKH-3's open VRP files keep the section from another problem's version, and it has no part in theirs.
    if BACKHAULS in file.sections and kind != "OVRP":
        raise unsupported(BACKHAULS, "backhauls")
    if not (kind in TYPES or DEMANDS in file.sections or "CAPACITY" in file.keywords):
        if stray := [keyword for keyword in _OWN_KEYWORDS if keyword in file.keywords]:
            raise InputError(
                f"{stray[0]} is read only beside CAPACITY; remove it, and see --technicians and --shift"
            )
        return instance
    demands = {
        str(node): demand for node, (demand,) in file.section(DEMANDS).by_node(file.dimension, 1).items()
    }
    if not (capacity := file.number("CAPACITY")):
        raise InputError('CAPACITY is missing or 0; add a line such as "CAPACITY: 100" above the data')
    service = file.number("SERVICE_TIME") or 0
    loaded = replace(
        instance,
        customers=tuple(
            replace(site, demand=demands[str(site.id)], service=service) for site in instance.customers
        ),
        capacity=capacity,
        shift=file.number("DISTANCE") or None,
        open=kind == "OVRP",
    )
    return with_free_fleet(loaded)
