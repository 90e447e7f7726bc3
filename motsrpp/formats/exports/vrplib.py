"""The vrplib export: a solution file as CVRPLIB publishes them."""

from motsrpp.model.instance import NO_ROUTE, Instance
from motsrpp.model.solution import Solution


def vrplib_text(instance: Instance, solution: Solution) -> str:
    """A line for each route, then the figures. Where technicians differ, line k is the k-th one's."""
    numbers = _positions(instance)
    routes = list(solution.routes)
    if len(set(instance.vehicle_types)) > 1:
        working = dict(zip(solution.technicians, routes, strict=True))
        routes = [working.get(who, NO_ROUTE) for who in range(len(instance.vehicle_types))]
    lines = [
        " ".join((f"Route #{count}:", *(str(numbers[node]) for node in route.tolist())))
        for count, route in enumerate(routes, 1)
    ]
    names = dict.fromkeys(("cost", "latency", "profit", "duration", *instance.objectives))
    lines += [f"{name.capitalize()} {solution.figure(name)}" for name in names]
    return "\n".join(lines) + "\n"


def _positions(instance: Instance) -> list[int]:
    """Each node's position in its file, from 0. Numbered ids tell it, wherever the depot stood."""
    ids = [site.id for site in (instance.depot, *instance.customers)]
    numbers = [number for number in ids if isinstance(number, int)]
    if len(numbers) < len(ids):
        return list(range(len(ids)))
    first = min(numbers)
    return [number - first for number in numbers]
