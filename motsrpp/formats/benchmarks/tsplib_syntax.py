"""Splitting a TSPLIB file into its keywords and sections of numbers."""

import re
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.benchmarks.number_lines import content_lines, parse_numbers, starts_with_number
from motsrpp.formats.fields import whole
from motsrpp.model.size_limits import MAX_MATRIX_NODES, MAX_NODES, MAX_TEAM_NODES, MAX_TECHNICIANS

ByNode = dict[int, tuple[float, ...]]

WEIGHTS, DEMANDS, BACKHAULS = "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "BACKHAUL_SECTION"
WINDOWS, SERVICES, PRIZES = "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "PRIZE_SECTION"
SCORES, CAPACITIES, HOMES = "NODE_SCORE_SECTION", "CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"
ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
DURATION, DURATIONS = "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION"
_SECTIONS = (
    *(WEIGHTS, DEMANDS, BACKHAULS, WINDOWS, SERVICES, PRIZES, SCORES, CAPACITIES, HOMES, ALLOWED, DURATIONS),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEPOT_SECTION"),
)
_KEYWORDS = (
    *("NAME", "TYPE", "DIMENSION", "COST_LIMIT", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "SCALE"),
    *("CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", DURATION),
)
_REMARKS = ("COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "TSPSOL", "OPTIMUM", "BEST_KNOWN")
_UNSUPPORTED = {
    "FIXED_EDGES_SECTION": "fixed edges",
    "SALESMEN": "a route for every salesman",
    "PICKUP_AND_DELIVERY_SECTION": "pickups and deliveries",
    "LINEHAUL_SECTION": "backhauls",
    "RELEASE_TIME_SECTION": "release times",
    "DRAFT_LIMIT_SECTION": "draft limits",
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION": "groups of which one customer is served",
    "GTSP_SET_SECTION": "groups of which one customer is served",
    "VEHICLES_RELOAD_DEPOT_SECTION": "reloading at a depot",
    "VEHICLES_MAX_RELOADS": "reloading at a depot",
    "VEHICLES_MAX_RELOADS_SECTION": "reloading at a depot",
    "VEHICLES_MAX_DISTANCE": "a limit on each route's distance",
    "VEHICLES_MAX_DISTANCE_SECTION": "a limit on each route's distance",
    "VEHICLES_FIXED_COST_SECTION": "cost rates in a benchmark file",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION": "cost rates in a benchmark file",
    "EDGE_DATA_FORMAT": "a sparse graph",
    "EDGE_DATA_SECTION": "a sparse graph",
}
_KEYWORD_LINE = re.compile(r"(\w*)\s*:?\s*(.*)", re.DOTALL)
_MOST_ON_A_ROW = 4  # node, x, y, z
_MOST_NUMBERS = {WEIGHTS: MAX_MATRIX_NODES**2, ALLOWED: MAX_TEAM_NODES + MAX_TECHNICIANS}


@dataclass
class Section:
    """Numbers, kept compactly because a matrix has millions."""

    name: str
    numbers: array = field(default_factory=lambda: array("d"))
    lines: list[tuple[int, int]] = field(default_factory=list)  # line number, count; not for weights

    def add(self, line_number: int, line: str) -> None:
        """Take one more line."""
        numbers = parse_numbers(line)
        self.numbers.extend(numbers)
        if self.name != WEIGHTS:
            self.lines.append((line_number, len(numbers)))
        most = _MOST_NUMBERS.get(self.name, MAX_NODES * _MOST_ON_A_ROW)
        if len(self.numbers) > most:
            raise InputError(f"{self.name} passes the limit of {most:,} numbers; use a smaller instance")

    def rows(self) -> Iterator[tuple[int, list[float]]]:
        """Each line's number in the file, and its numbers."""
        start = 0
        for line_number, count in self.lines:
            yield line_number, self.numbers[start : start + count].tolist()
            start += count

    def by_node(self, dimension: int, width: int) -> ByNode:
        """The `width` numbers that this section gives for each node, in whatever order its rows come."""
        return self._by_number("node", "DIMENSION", dimension, width)

    def by_vehicle(self, vehicles: int, width: int | None) -> ByNode:
        """The same for each vehicle. Without a `width`, a row is of any length."""
        return self._by_number("vehicle", "VEHICLES", vehicles, width)

    def _by_number(self, thing: str, keyword: str, count: int, width: int | None) -> ByNode:
        found: ByNode = {}
        for line, (first, *values) in self.rows():
            with located(f"line {line}"):
                if width not in (None, len(values)):
                    raise InputError(
                        f"give a {thing} and {width} more numbers in {self.name}; found {len(values)}"
                    )
                number = node_number(first, count, thing, keyword)
                if number in found:
                    raise InputError(f"{thing} {number} is repeated; give each {thing} one row")
                found[number] = tuple(map(whole, values))
        if missing := [number for number in range(1, count + 1) if number not in found]:
            raise InputError(
                f"{self.name} lacks {thing} {listed(missing, 3)}; correct {keyword}, or copy the file again"
            )
        return found


@dataclass
class TsplibFile:
    """What a file says, before any meaning is given to it."""

    keywords: dict[str, str] = field(default_factory=dict)
    sections: dict[str, Section] = field(default_factory=dict)

    @property
    def dimension(self) -> int:
        """The number of nodes, the depot included."""
        text = self._value("DIMENSION")
        if not re.fullmatch(r"[0-9]{1,9}", text) or not 2 <= int(text) <= MAX_NODES:
            raise InputError(f"DIMENSION is {quoted(text)}; give 2 to {MAX_NODES:,} nodes, the limit")
        return int(text)

    @property
    def matrix_size(self) -> int:
        """The number of nodes, where they have a matrix."""
        if self.dimension > MAX_MATRIX_NODES:
            raise InputError(
                f"DIMENSION is {self.dimension}, and the limit for a matrix is {MAX_MATRIX_NODES:,}; "
                "use coordinates"
            )
        return self.dimension

    @property
    def vehicles(self) -> int:
        """The size of the fleet."""
        text = self._value("VEHICLES")
        if not re.fullmatch(r"[0-9]{1,9}", text) or not 1 <= int(text) <= MAX_TECHNICIANS:
            raise InputError(f"VEHICLES is {quoted(text)}; give 1 to {MAX_TECHNICIANS:,}, the limit")
        return int(text)

    def has(self, name: str) -> bool:
        """Whether a keyword or a section is there."""
        return name in self.keywords or name in self.sections

    def choice(self, keyword: str, known: Collection[str]) -> str:
        """The value of `keyword`, which is one of `known`. A remark may follow it."""
        value = re.split(r"\s", self._value(keyword))[0].upper()
        if value not in known:
            raise InputError(f"{keyword} {quoted(value)} is not supported; use one of {', '.join(known)}")
        return value

    def number(self, keyword: str) -> float | None:
        """The value of `keyword`, if it is given."""
        if keyword not in self.keywords:
            return None
        with located(keyword):
            numbers = parse_numbers(self.keywords[keyword])
            if len(numbers) != 1:
                raise InputError(f"found {quoted(self.keywords[keyword])}; give one number")
        return numbers[0]

    def limit(self, keyword: str) -> float | None:
        """The value of `keyword`, unless it is missing or 0, which both mean no limit."""
        return whole(value) if (value := self.number(keyword)) else None

    def section(self, name: str) -> Section:
        """A section that must be there."""
        if name not in self.sections:
            raise InputError(f"{name} is missing; add it, or copy the file again")
        return self.sections[name]

    def _value(self, keyword: str) -> str:
        if keyword not in self.keywords:
            raise InputError(f'{keyword} is missing; add a line "{keyword}: ..." above the data')
        return self.keywords[keyword]


def node_number(value: float, count: int, thing: str = "node", keyword: str = "DIMENSION") -> int:
    """`value`, which must be the number of one of `count` nodes, or of another `thing`."""
    if not (value.is_integer() and 1 <= value <= count):
        raise InputError(f"there is no {thing} {whole(value)}; number them from 1 to {keyword}, {count}")
    return int(value)


def unsupported(keyword: str, feature: str) -> InputError:
    """The refusal of a keyword that stands for a rule which the model lacks."""
    return InputError(f"{keyword} needs {feature}, which motsrpp does not support; remove it to plan without")


def is_tsplib(first_line: str) -> bool:
    """Whether a file that starts with this line is of this format."""
    return _split(first_line)[0] in (*_KEYWORDS, *_REMARKS, *_SECTIONS, *_UNSUPPORTED)


def parse_tsplib(data: bytes) -> TsplibFile:
    """The keywords and sections of `data`. What is unknown is refused, as it could be a rule."""
    file = TsplibFile()
    section = None
    lines = content_lines(data)
    for number, line in lines:
        if line.upper() == "EOF":
            break
        with located(f"line {number}"):
            if section and starts_with_number(line):
                section.add(number, line)
            else:
                section = _take_keyword(file, number, line)
    for number, line in lines:
        if line.upper() != "EOF":
            raise InputError(f"line {number}: text follows EOF; keep one instance in each file")
    return file


def _split(line: str) -> tuple[str, str]:
    _, keyword, value, _ = _KEYWORD_LINE.split(line, maxsplit=1)
    return keyword.upper(), value


def _take_keyword(file: TsplibFile, number: int, line: str) -> Section | None:
    """Note a keyword line in `file`, and give the section that it opens, if any."""
    keyword, value = _split(line)
    if keyword in _UNSUPPORTED:
        raise unsupported(keyword, _UNSUPPORTED[keyword])
    if file.has(keyword):
        raise InputError(f"{keyword} is given twice; keep one")
    if keyword == WEIGHTS and "DIMENSION" in file.keywords:
        _ = file.matrix_size  # refuses a matrix that is too large before it is parsed
    if keyword in _SECTIONS:
        section = file.sections[keyword] = Section(keyword)
        if value:
            section.add(number, value)
        return section
    if keyword in _KEYWORDS:
        file.keywords[keyword] = value
    elif keyword not in _REMARKS:
        raise InputError(f"{quoted(line)} is no known keyword, nor a section's numbers; correct or remove it")
    if keyword == "DIMENSION":
        _ = file.dimension  # refuses a false claim before any data is parsed
    return None
