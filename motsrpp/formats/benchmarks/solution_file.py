"""The solution files of CVRPLIB and PyVRP: a line "Route #k: customers" for each vehicle."""

import re

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.benchmarks.number_lines import content_lines
from motsrpp.model.instance import Instance

_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:(.*)", re.IGNORECASE)
_REMARK = re.compile(r"(?!route\b)[a-z]", re.IGNORECASE)  # such as "Cost 827.3"


def read_routes(instance: Instance, data: bytes) -> dict[int, list[int]]:
    """The node numbers on each route that has any, by the index of its technician.

    The file counts places from 0, also where the instance's file counts them from 1.
    """
    if type(first := instance.depot.id) is not int:
        raise InputError("a solution file numbers the places of a benchmark; for a job list, use --route")
    routes: dict[int, list[int]] = {}
    for number, line in content_lines(data):
        with located(f"line {number}"):
            if match := _ROUTE.fullmatch(line):
                who = _technician(instance, int(match[1]))
                if who in routes:
                    raise InputError(f"route {who + 1} is given twice; keep one")
                routes[who] = [_node(instance, word, min(first, 1)) for word in match[2].split()]
            elif not _REMARK.match(line):
                raise InputError(f'found {quoted(line, 40)}; write each route as "Route #1: 5 9 2"')
    if not routes:
        raise InputError('there is no route; write each as "Route #1: 5 9 2"')
    return {who: route for who, route in routes.items() if route}


def _technician(instance: Instance, number: int) -> int:
    if not 1 <= number <= len(instance.technicians):
        raise InputError(
            f"there is no vehicle {number}; number routes from 1 to {len(instance.technicians)}, "
            "or give tsrpp-gen more --technicians"
        )
    return number - 1


def _node(instance: Instance, word: str, first_id: int) -> int:
    node = instance.node_of.get(int(word) + first_id) if re.fullmatch(r"[0-9]{1,9}", word) else None
    if node is None:
        raise InputError(f"{quoted(word)} is not a customer; count places from 0, and leave the depot out")
    return node
