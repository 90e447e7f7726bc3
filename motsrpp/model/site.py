"""A place on a route: the depot, a customer, or where the day ends."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from motsrpp.errors import InputError, quoted
from motsrpp.model.size_limits import MAX_NUMBER

SiteId = int | str


@dataclass(frozen=True, slots=True)
class Site:
    """`at` is (lat, lon) in a geographic instance, else (x, y) or (x, y, z), or () when unknown.

    `earliest` and `latest` bound the start of service, on the clock of the instance's `start`.
    `extra` holds the user's other columns, as text.
    """

    id: SiteId
    at: tuple[float, ...] = ()
    profit: float = 0
    service: float = 0
    earliest: float | None = None
    latest: float | None = None
    required: bool = False
    extra: Mapping[str, str] = field(default_factory=dict)
    demand: float = 0
    skills: tuple[str, ...] = ()  # its technician must have them all

    def check(self, geographic: bool) -> None:
        """Refuse values that no plan could be computed from."""
        if type(self.id) not in (int, str) or self.id == "":
            raise InputError(f"id is {quoted(self.id)}; give a whole number or a text")
        for coordinate in self.at:
            check_number("a coordinate", coordinate, -MAX_NUMBER)
        if geographic and (len(self.at) != 2 or abs(self.at[0]) > 90 or abs(self.at[1]) > 180):
            raise InputError("give lat from -90 to 90 and lon from -180 to 180")
        check_number("profit", self.profit)
        check_number("service", self.service)
        check_number("demand", self.demand)
        check_window(self.earliest, self.latest)


@dataclass(frozen=True, slots=True)
class SetAside:
    """A job that is not planned, and why: "outside the area", for one."""

    site: Site
    reason: str


def check_number(name: str, value: object, least: float = 0) -> None:
    """Refuse anything but a number from `least` to MAX_NUMBER; NaN fails the comparison."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= MAX_NUMBER:
        raise InputError(f"{name} is {quoted(value)}; give a number from {least:g} to {MAX_NUMBER:g}")


def check_window(earliest: float | None, latest: float | None) -> None:
    """Refuse a window that closes before it opens. Either end may be missing."""
    if earliest is not None:
        check_number("earliest", earliest)
    if latest is not None:
        check_number("latest", latest, earliest or 0)
