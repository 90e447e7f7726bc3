"""What the user says about a day, besides the job list."""

import datetime
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from motsrpp.formats.jobs.defaults import AFTERNOON, LEEWAY, MORNING
from motsrpp.model.team import Break

Warn = Callable[[str], None]
Place = tuple[float, float] | str  # coordinates, as numbers or text, or the id of a row


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    """Each field is the flag of tsrpp-gen with that name; `rest` is --break. Times are minutes."""

    depot: Place | None = None
    end: Place | None = None
    start: float | None = None
    finish: float | None = None
    shift: float | None = None
    flexible_start: bool = False
    rest: Break | None = None
    best_effort: bool = False
    require: Sequence[str] = ()
    skip: Sequence[str] = ()
    where: Sequence[str] = ()  # each is "COLUMN=a,b" or "COLUMN!=a,b"
    area: Sequence[str] = ()
    avoid: Sequence[str] = ()
    set_aside_unplaced: bool = False
    carry: str | None = None

    date: datetime.date | None = None
    days: int | None = None
    workdays: Sequence[int] | None = None  # Monday is 0
    max_age: int | None = None  # days

    technicians: int | str | None = None  # how many, or the path of a team file
    max_jobs: int | None = None
    capacity: float | None = None  # infinite lifts a benchmark file's own
    cost_per_km: float | None = None
    cost_per_hour: float | None = None
    cost_per_day: float | None = None

    column: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    service: float | None = None
    profit: float | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    date_order: str | None = None  # "dmy" or "mdy"
    timezone: str | None = None
    am: tuple[float, float] = MORNING
    pm: tuple[float, float] = AFTERNOON
    leeway: float = LEEWAY
    service_unit: str | None = None  # "s", "min" or "h"
    xy_unit: str | None = None  # "m" or "km"
    accept_far: bool = False

    detour: float | None = None
    speed: float | None = None
    distances: str | None = None
    durations: str | None = None
    distance_unit: str | None = None  # "m", "km" or "mi"
    duration_unit: str | None = None  # "s", "min" or "h"
    variance: str | None = None

    for_risk: bool = False  # the objective risk is not defined with windows or urgency, so none is guessed
    warn: Warn = warnings.warn
    inform: Warn | None = None  # is told in one line how the list was read


def flag(name: str, value: object) -> str:
    """A flag and its value, as a shell would take them.

    >>> print(flag("ignore", "Heure d'appel"))
    --ignore "Heure d'appel"
    """
    text = str(value)
    is_plain_in_double_quotes = "'" in text and not set(text) & set('"$`\\!')
    word = f'"{text}"' if is_plain_in_double_quotes else "'" + text.replace("'", "'\\''") + "'"
    return f"--{name}{'=' if text.startswith('-') else ' '}{word}"
