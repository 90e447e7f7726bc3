"""Tables of customers with time windows: Solomon's (1987), and Cordeau's as used for team orienteering."""

import re
from collections.abc import Callable, Iterable
from itertools import chain, dropwhile, islice

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.benchmarks.fleet import with_hours
from motsrpp.formats.benchmarks.number_lines import (
    content_lines,
    counted,
    number_rows,
    parse_numbers,
    starts_with_number,
)
from motsrpp.formats.fields import whole
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_NODES, MAX_TECHNICIANS
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel

_SOLOMON_COLUMNS = "number, x, y, demand, ready time, due date and service time"
_SOLOMON_TITLES = re.compile(r"(CUSTOMERS?)?CUST(OMER)?NOXCOORDYCOORDDEMANDREADYTIMEDUEDATESERVICE(TIME)?")
_SOLOMON_FLEET = re.compile(r"VEHICLES? NUMBER (?:CAPACITY (\S+)|(\S+) CAPACITY) (\S+) (.*)")
_SOLOMON_HEADER = 8  # lines, at most
_VRPTW = 4  # Cordeau's type of the files that were made from Solomon's
_TOPTW_WIDTH = 7  # id, x, y, service, profit, open and close


def is_solomon(data: bytes) -> bool:
    """Whether `data` has Solomon's heading VEHICLE, after its name if it has one."""
    lines = [line for _, line in islice(content_lines(data), 2)]
    return any(re.match(r"VEHICLES?( +NUMBER\b|$)", line, re.IGNORECASE) for line in lines)


def read_solomon(data: bytes, name: str | None) -> Instance:
    """A name, the fleet and its capacity, then a row for each place, the depot first."""
    lines = content_lines(data)
    header: list[str] = []
    for number, line in islice(lines, _SOLOMON_HEADER + 1):
        if starts_with_number(line) and len(line.split()) > 2:
            first_row = [(number, line)]
            break
        header.append(line)
    else:
        raise InputError(f"no rows follow the header; give the {_SOLOMON_COLUMNS} of each place")
    own_name = "" if header[0].upper().startswith("VEHICLE") else header.pop(0)
    vehicles, capacity = _solomon_fleet(" ".join(" ".join(header).upper().replace(":", " ").split()))
    depot, *customers = _sites(chain(first_row, lines), _solomon_site)
    instance = Instance(
        name or own_name or "stdin",
        Site(depot.id, depot.at),
        tuple(customers),
        Travel(rounding="floor1"),
        objectives=("cost",),
        technicians=numbered_team(vehicles),
        capacity=capacity,
    )
    return _with_hours_of(depot, instance)


def is_toptw(first_line: str) -> bool:
    """Whether a file that starts with this line is of Cordeau's layout."""
    return re.fullmatch(r"[0-9]+(\s+[0-9]+){3}", first_line) is not None


def read_toptw(data: bytes, name: str) -> Instance:
    """Two header lines, then a row for each place, the depot first. The file gives no number of routes."""
    lines = content_lines(data)
    (_, (kind, _, promised, _)), *limits = number_rows(islice(lines, 2))
    if not limits or len(limits[0][1]) > 2:
        raise InputError(
            "line 1: four numbers start Cordeau's layout, but its second line of two is missing; "
            "for rows of x y profit, give three numbers"
        )
    depot, *customers = _sites(dropwhile(lambda line: len(line[1].split()) <= 2, lines), _toptw_site)
    if depot.id != 0:
        raise InputError("the first row is not node 0; of Cordeau's files, only those of TOPTW are read")
    if len(customers) != counted("customers", promised, MAX_NODES - 1):
        raise InputError(
            f"the first line promises {promised} customers, but {len(customers)} follow the depot; "
            "correct it, or copy the file again"
        )
    is_solomons = kind == _VRPTW and all(isinstance(axis, int) for site in customers for axis in site.at)
    travel = Travel(rounding="floor1" if is_solomons else "floor2")
    instance = Instance(name, Site(depot.id, depot.at), tuple(customers), travel, objectives=("profit",))
    return _with_hours_of(depot, instance)


def _solomon_fleet(header: str) -> tuple[int, float]:
    if not (match := _SOLOMON_FLEET.fullmatch(header)):
        raise InputError(f"found {quoted(header, 40)}; under VEHICLE, give the NUMBER and the CAPACITY")
    if not _SOLOMON_TITLES.fullmatch(re.sub(r"[\s._]", "", match[4])):
        raise InputError(f"the columns are not Solomon's; give the {_SOLOMON_COLUMNS}, under his titles")
    vehicles, capacity = map(whole, parse_numbers(f"{match[1] or match[2]} {match[3]}"))
    return counted("vehicles", vehicles, MAX_TECHNICIANS), capacity


def _solomon_site(values: list[float]) -> Site:
    if len(values) != 7:
        raise InputError(f"give seven numbers: the {_SOLOMON_COLUMNS}; found {len(values)}")
    number, x, y, demand, ready, due, service = values
    return Site(_id(number), (x, y), 1, service, ready, due, required=True, demand=demand)


def _toptw_site(values: list[float]) -> Site:
    """Between the profit and the window stand a frequency, a count, and that many patterns of visits."""
    between = values[5:-2]
    adds_up = between in ([], [0]) or between[1:2] == [len(between) - 2]
    if len(values) < _TOPTW_WIDTH or not adds_up:
        raise InputError(
            "give id, x, y, service, profit, the patterns of visits, open and close; "
            "of Cordeau's files, only those of TOPTW are read"
        )
    number, x, y, service, profit, *_, opens, closes = values
    return Site(_id(number), (x, y), profit, service, opens, closes)


def _id(number: float) -> int:
    if not isinstance(number, int):
        raise InputError(f"the id is {number}; give a whole number")
    return number


def _sites(lines: Iterable[tuple[int, str]], site_of: Callable[[list[float]], Site]) -> list[Site]:
    sites = []
    for number, values in number_rows(lines):
        with located(f"line {number}"):
            sites.append(site_of(values))
            sites[-1].check(geographic=False)
    if not sites:
        raise InputError("there are no rows; give the depot, then each customer")
    return sites


def _with_hours_of(depot: Site, instance: Instance) -> Instance:
    if depot.service:
        raise InputError("the depot has a service time, which motsrpp does not support; make it 0")
    return with_hours(instance, depot.earliest or 0, depot.latest or 0)
