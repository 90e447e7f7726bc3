"""The orienteering files of Tsiligirides (1984) and of Chao, Golden and Wasil (1996).

A path leads from one place to another within a budget, which is each technician's shift.
"""

import re
from collections.abc import Callable, Iterable
from itertools import islice

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.benchmarks.number_lines import content_lines, counted, number_rows
from motsrpp.formats.benchmarks.xy_profit import scored_site
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_NODES, MAX_TECHNICIANS
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel

_TEAM_HEADER = ("n", "m", "tmax")
_HEADER_LINE = re.compile(r"([a-z]+)[\s:=]+([0-9.]+)", re.IGNORECASE)


def is_orienteering(data: bytes, warn: Callable[[str], None]) -> bool:
    """Whether `data` has a budget and a number of paths, then a start and an end that pay nothing.

    An `x y profit` file of a team looks the same if its first customer pays nothing, and its first
    number happens to count the rows. One path then means orienteering, as `x y profit` omits a 1.
    """
    try:
        head = [values for _, values in number_rows(islice(content_lines(data), 3))]
    except InputError:
        return False
    if list(map(len, head)) != [2, 3, 3] or head[1][2] or head[2][2]:
        return False
    budget, paths = head[0]
    rows = [values for _, values in number_rows(islice(content_lines(data), 1, None))]
    if budget != len(rows) - 1:
        return True
    # Published files of `x y profit` have whole coordinates, and those of orienteering do not.
    is_whole = all(isinstance(value, int) for values in rows for value in values)
    if paths == 1 and is_whole and len(rows) > 2:
        warn(f"read as orienteering with a budget of {budget}; for rows of x y profit, remove the 1 after it")
    elif paths != 1 and not is_whole:
        warn(f"read as {budget} rows of x y profit; for orienteering, give 1 path and --technicians {paths}")
    return paths == 1 and len(rows) > 2


def read_orienteering(data: bytes, name: str) -> Instance:
    """The budget and the number of paths, then `x y score` of the start, the end and each customer."""
    lines = content_lines(data)
    number, (budget, paths) = next(number_rows(lines))
    with located(f"line {number}"):
        paths = counted("paths", paths, MAX_TECHNICIANS)
    start, end, *customers = _sites(lines)
    return _posed(name, start, customers, end, paths, budget)


def is_chao_team(first_line: str) -> bool:
    """Whether a file that starts with this line is of Chao's team layout."""
    match = _HEADER_LINE.fullmatch(first_line)
    return match is not None and match[1].lower() == _TEAM_HEADER[0]


def read_chao_team(data: bytes, name: str) -> Instance:
    """Lines n, m and tmax, then `x y score` of the start, each customer and the end."""
    lines = content_lines(data)
    nodes, paths, budget = (_header_value(word, *next(lines, (0, ""))) for word in _TEAM_HEADER)
    sites = _sites(lines)
    if nodes < 3:
        raise InputError(f"n is {nodes}; give 3 to {MAX_NODES:,} nodes: the start, the customers and the end")
    if len(sites) != nodes:
        raise InputError(f"n is {nodes}, but {len(sites)} rows follow; correct it, or copy the file again")
    return _posed(name, sites[0], sites[1:-1], sites[-1], counted("paths", paths, MAX_TECHNICIANS), budget)


def _header_value(word: str, number: int, line: str) -> float:
    match = _HEADER_LINE.fullmatch(line)
    if match is None or match[1].lower() != word:
        found = f"line {number}: found {quoted(line, 40)}" if line else "the file ends early"
        raise InputError(f'{found}; give the lines "n NODES", "m PATHS" and "tmax BUDGET" first')
    return next(number_rows([(number, match[2])]))[1][0]


def _sites(lines: Iterable[tuple[int, str]]) -> list[Site]:
    sites: list[Site] = []
    for number, values in number_rows(lines):
        with located(f"line {number}"):
            sites.append(scored_site(len(sites), values))
    return sites


def _posed(name: str, start: Site, customers: list[Site], end: Site, paths: int, budget: float) -> Instance:
    return Instance(
        name,
        start,
        tuple(customers),
        Travel(),
        objectives=("profit",),
        end=Site(end.id, end.at),
        shift=budget,
        technicians=numbered_team(paths),
    )
