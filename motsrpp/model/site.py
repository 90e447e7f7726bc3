"""A place on a route: the depot, a customer, or where the day ends."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.model.size_limits import MAX_NUMBER, MAX_WINDOWS

SiteId = int | str
CANCELLED, FINISHED = CLOSED_REASONS = ("cancelled", "finished")


class Window(NamedTuple):
    """Clock times that bound the start of service. Either may be missing."""

    earliest: float | None
    latest: float | None


class Issued(NamedTuple):
    """The visit that a customer has been told of: who comes, and the clock time of its start."""

    technician: str
    start: float
    date: datetime.date | None = None


@dataclass(frozen=True, slots=True)
class Site:
    """`at` is (lat, lon) in a geographic instance, else (x, y) or (x, y, z), or () when unknown.

    `earliest` and `latest` bound the start of service, on the clock of the instance's `start`.
    A job with several spans has them in `windows`, in order; `earliest` and `latest` then enclose them.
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
    windows: tuple[Window, ...] = ()
    urgency: float = 1  # multiplies this customer's waiting
    technicians: tuple[str, ...] = ()  # the names of those who may serve it; anyone, if there are none
    date: datetime.date | None = None  # the only day on which it may be served
    due: datetime.date | None = None  # the last one
    issued: Issued | None = None

    def __post_init__(self) -> None:
        if self.windows:
            windows = tuple(map(Window._make, self.windows))
            object.__setattr__(self, "earliest", windows[0].earliest)
            object.__setattr__(self, "latest", windows[-1].latest)
            object.__setattr__(self, "windows", windows if len(windows) > 1 else ())

    @property
    def spans(self) -> tuple[Window, ...]:
        """When service may start: at least one window, in order."""
        return self.windows or (Window(self.earliest, self.latest),)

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
        check_number("urgency", self.urgency)
        check_window(self.earliest, self.latest)
        if self.windows:
            _check_windows(self.windows)
        if self.date or self.due:
            check_date("date", self.date)
            check_date("due", self.due)
        if self.issued:
            check_number("the issued start", self.issued.start)
            check_date("the issued date", self.issued.date)


@dataclass(frozen=True, slots=True)
class SetAside:
    """A job that is not planned, and why: "outside the area", for one. It may have no place."""

    site: Site
    reason: str

    @property
    def is_closed(self) -> bool:
        """Whether the job needs no visit any more, and so is never carried over."""
        return self.reason in CLOSED_REASONS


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


def check_date(name: str, value: object) -> None:
    """Refuse anything but a day of the calendar, or None."""
    if value is not None and type(value) is not datetime.date:
        raise InputError(f"{name} is {quoted(value)}; give a date without a time")


def _check_windows(windows: tuple[Window, ...]) -> None:
    if len(windows) > MAX_WINDOWS:
        raise InputError(f"there are {len(windows)} windows; the limit for a job is {MAX_WINDOWS}")
    for window in windows:
        check_window(*window)
    for early, late in pairwise(windows):
        if early.latest is None or late.earliest is None or early.latest >= late.earliest:
            raise InputError("its windows overlap or are out of order; give them in order, and apart")
