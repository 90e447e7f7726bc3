"""What the user says about a day, besides the job list."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from motsrpp.model.team import Break

Warn = Callable[[str], None]
Place = tuple[float, float] | str  # coordinates, as numbers or text, or the id of a row


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    """Each field is the flag of tsrpp-gen with that name; `rest` is --break. Times are minutes."""

    depot: Place | None = None
    end: Place | None = None
    start: float | None = None
    shift: float | None = None
    rest: Break | None = None
    technicians: int | str | None = None  # how many, or the path of a team file
    max_jobs: int | None = None
    capacity: float | None = None  # infinite lifts a benchmark file's own
    skip: Sequence[str] = ()
    area: Sequence[str] = ()
    avoid: Sequence[str] = ()
    carry: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    accept_far: bool = False
    detour: float | None = None
    speed: float | None = None
    distances: str | None = None
    durations: str | None = None
    variance: str | None = None
    warn: Warn = warnings.warn
