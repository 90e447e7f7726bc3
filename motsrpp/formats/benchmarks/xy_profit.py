"""`x y profit` files of the repairman problem with profits (Dewilde et al. 2013), and of its team form."""

from motsrpp.errors import InputError, located
from motsrpp.formats.benchmarks.number_lines import content_lines, counted, parse_numbers, starts_with_number
from motsrpp.formats.fields import whole
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_NODES, MAX_TECHNICIANS
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel

_HEADING = ["x", "y", "profit"]


def is_xy_profit(first_line: str) -> bool:
    """Whether a file that starts with this line is of this format."""
    return starts_with_number(first_line) or _is_heading(first_line)


def read_xy_profit(data: bytes, name: str) -> Instance:
    """The numbers of customers and technicians, if given, then a row for each place, the depot first."""
    promised, technicians = None, 1
    sites: list[Site] = []
    for number, line in content_lines(data):
        if not sites and _is_heading(line):
            continue
        with located(f"line {number}"):
            values = [whole(value) for value in parse_numbers(line)]
            if not sites and promised is None and len(values) < 3:
                promised, technicians = _counts(*values)
            else:
                sites.append(scored_site(len(sites), values))
    if not sites:
        raise InputError("there are no rows; give x, y and profit of the depot, then of each customer")
    if promised not in (None, len(sites) - 1):
        raise InputError(
            f"the first line promises {promised} customers, but {len(sites) - 1} follow the depot; "
            "correct it, or copy the file again"
        )
    team = numbered_team(technicians)
    return Instance(name, sites[0], tuple(sites[1:]), Travel(rounding="nearest"), technicians=team)


def _is_heading(line: str) -> bool:
    return line.lower().split(maxsplit=len(_HEADING)) == _HEADING


def _counts(customers: float, technicians: float = 1) -> tuple[int, int]:
    return counted("customers", customers, MAX_NODES - 1), counted(
        "technicians", technicians, MAX_TECHNICIANS
    )


def scored_site(row: int, values: list[float]) -> Site:
    """The place on a row of `x y profit`. Row 0 is the depot, which pays nothing."""
    if row == MAX_NODES:
        raise InputError(f"more rows than the limit of {MAX_NODES:,}; use a smaller instance")
    if len(values) != 3:
        raise InputError(f"give three numbers, x y profit; found {len(values)}")
    x, y, profit = values
    site = Site(row, (x, y), profit if row else 0)
    site.check(geographic=False)
    return site
