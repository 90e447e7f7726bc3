"""Who does the work."""

from dataclasses import dataclass
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.model.site import Site, check_number


@dataclass(frozen=True)
class Technician:
    """What is None is the instance's. Someone with a `depot` of their own returns to it, unless
    they or the instance have an `end`. `start` is a clock time, not before the instance's.
    """

    name: str
    depot: Site | None = None
    end: Site | None = None
    start: float | None = None
    shift: float | None = None
    skills: tuple[str, ...] = ()

    def check(self, day_start: float) -> None:
        """Refuse values that no plan could be computed from."""
        if not isinstance(self.name, str) or not self.name:
            raise InputError(f"name is {quoted(self.name)}; give a text")
        if self.start is not None:
            check_number("start", self.start, day_start)
        if self.shift is not None:
            check_number("shift", self.shift)


class VehicleType(NamedTuple):
    """One technician's day, with the instance's defaults filled in."""

    first_node: int
    last_node: int | None  # None when the day ends at the last customer
    begin: float  # counted from the start of the instance's day
    shift: float | None
    skills: frozenset[str]


def numbered_team(count: int) -> tuple[Technician, ...]:
    """`count` technicians who differ in nothing but their names, "1" and upwards."""
    return tuple(Technician(str(number)) for number in range(1, count + 1))
