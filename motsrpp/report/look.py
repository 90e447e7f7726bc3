"""What the page and the still pictures share: titles, units, axes and colours."""

import colorsys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motsrpp.errors import InputError, quoted
from motsrpp.model.evaluate import stops_of
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN
from motsrpp.model.solution import Solution
from motsrpp.model.units import TIME_FIGURES, in_minutes
from motsrpp.report.study import Study

FIGURES = (
    *("profit", "net", "changes", "cost", "wait", "latency", "duration"),
    *("revenue", "risk", "vehicles", "served"),
)
_COUNTS = ("served", "vehicles", "changes")
_EVERYDAY_NAMES = {  # for a tile, and for an axis
    "net": ("After costs", "Profit after costs"),
    "changes": ("Changes", "Visits changed"),
    "cost": ("Driving", "Driving"),
    "wait": ("Mean wait", "Mean wait of a customer"),
    "latency": ("All waiting", "All customers' waiting"),
    "duration": ("Day length", "Length of day"),
    "vehicles": ("At work", "Technicians at work"),
    "served": ("Jobs", "Jobs served"),
}
_TEAM_NAMES = {"duration": ("Longest day", "Longest day")}
_WEEK_NAMES = {"vehicles": ("Days worked", "Technicians' days worked")}
_HOURS_FROM = 180  # minutes; a longer axis counts hours

# Dark enough for white numbers. The first few differ for colour-blind readers too.
_COLOURS = ("#0b62b0", "#c85200", "#00805e", "#a8438a", "#6b4fc8", "#8a6a00", "#087f96", "#b3263c")
# Even in lightness from dark to light, and still visible on white.
_RAMP_STOPS = ((59, 28, 110), (48, 92, 160), (26, 146, 150), (96, 184, 96), (232, 190, 40))
_RAMP_STEPS = 33


class Figure(NamedTuple):
    """How a figure is shown. An axis shows its values divided by `per`.

    `total` says whether it is among a plan's totals, and `sign` is 1 where less is better.
    """

    short: str
    title: str
    axis: str
    per: float
    whole: bool
    total: bool
    sign: int
    note: str
    values: list[float]


class Axes(NamedTuple):
    """Names of figures; `colour` may also be "front"."""

    x: str
    y: str
    colour: str


def figures_of(study: Study, also: Sequence[str] = ()) -> dict[str, Figure]:
    """The figures on show. Some need to be objectives or named in `also`; a team always shows vehicles."""
    instance, plans = study.shown.instance, study.shown.plans
    lacking = {
        "risk": "risk" not in instance.objectives and "is not an objective of",
        "net": not instance.has_rates and "needs a rate such as --cost-per-km in",
        "changes": not instance.has_changes and "needs the issued visits of tsrpp-replan in",
    }
    for name in filter(lacking.get, also):
        raise InputError(f"--axes: {name} {lacking[name]} {instance.name}; choose another figure")
    on_demand = {
        "revenue": True,
        "vehicles": len(instance.technicians) == 1,
        "wait": not in_minutes(instance),
    }
    wanted = (*instance.objectives, *also)
    names = [
        name for name in FIGURES if not lacking.get(name) and (name in wanted or not on_demand.get(name))
    ]
    return {name: _figure(instance, name, [_value(instance, plan, name) for plan in plans]) for name in names}


def _value(instance: Instance, plan: Solution, name: str) -> float:
    if name == "wait":
        return round(mean_wait(instance, plan), 2)
    return plan.figure(name)


def mean_wait(instance: Instance, plan: Solution) -> float:
    """The latency of one customer. As in latency, an urgent one counts several times."""
    customers: float = plan.served
    if Feature.URGENCY in instance.features:
        customers = sum(instance.nodes[node].urgency for node in stops_of(plan.routes).tolist())
    return plan.latency / (customers or 1)


def _figure(instance: Instance, name: str, values: list[float]) -> Figure:
    names = _EVERYDAY_NAMES | (_TEAM_NAMES if len(instance.technicians) > 1 else {})
    names |= _WEEK_NAMES if len(instance.dates) > 1 else {}
    plain = (name.capitalize(),) * 2
    short, title = names.get(name, plain) if in_minutes(instance) else plain
    unit, per = "", 1
    if name == "cost":
        unit = "km" if instance.geographic else "distance units"
    elif name in ("wait", *TIME_FIGURES) and not in_minutes(instance):
        unit = "time units"
    elif name in ("wait", *TIME_FIGURES):
        unit, per = ("hours", 60) if max(values, default=0) > _HOURS_FROM else ("minutes", 1)
    is_total = name != "latency" or not in_minutes(instance)
    sign = 1 if name == "wait" else SIGN.get(name, -1)
    note = "weighted by urgency" if name == "wait" and Feature.URGENCY in instance.features else ""
    axis = f"{title} ({unit})" if unit else title
    return Figure(short, title, axis, per, name in _COUNTS, is_total, sign, note, values)


def check_axes(names: Sequence[str]) -> None:
    """Refuse anything but two or three different figures."""
    for name in names:
        if name not in FIGURES:
            raise InputError(f"--axes: unknown figure {quoted(name)}; choose from {', '.join(FIGURES)}")
    if not 2 <= len(set(names)) == len(names) <= 3:
        raise InputError("--axes: name two or three figures, each once, as in duration,profit,cost")


def axes_of(study: Study, asked: Sequence[str] = ()) -> Axes:
    """The axes `asked` for, completed from the objectives. Several fronts get a colour each."""
    # Vehicles take few values, so of three objectives they make the best colour.
    objectives = sorted(study.instance.objectives, key=lambda name: name == "vehicles")
    up = next(
        (name for name in ("net", "profit", "revenue") if name in objectives),
        objectives[:2][-1] if "vehicles" in objectives else objectives[-1],
    )
    everyday = {"latency": "wait"} if in_minutes(study.instance) else {}
    up, *ranked = (everyday.get(name, name) for name in (up, *objectives, "cost", "latency", "profit"))
    x, y = asked[:2] or (next(name for name in ranked if name != up), up)
    remaining = "front" if len(study.blocks) > 1 else next(name for name in ranked if name not in (x, y))
    return Axes(x, y, asked[2] if len(asked) > 2 else remaining)


def people_of(instance: Instance) -> list[int]:
    """The number of each technician's person, who keeps one colour through the week."""
    numbers = {name: number for number, name in enumerate(instance.days_of)}
    return [numbers[technician.name] for technician in instance.technicians]


def colours(count: int) -> list[str]:
    """A colour for each of `count` technicians or fronts."""
    golden_turn = (3 - 5**0.5) / 2  # keeps each new hue away from the earlier ones
    more = (
        colorsys.hls_to_rgb(index * golden_turn, 0.28 + index % 3 * 0.05, 0.6)
        for index in range(len(_COLOURS), count)
    )
    return [*_COLOURS[:count], *(_hex([255 * part for part in colour]) for colour in more)]


def ramp() -> list[str]:
    """The colours of a figure, from its least value to its greatest."""
    at = np.linspace(0, len(_RAMP_STOPS) - 1, _RAMP_STEPS)
    parts = [np.interp(at, range(len(_RAMP_STOPS)), part) for part in zip(*_RAMP_STOPS, strict=True)]
    return [_hex(colour) for colour in zip(*parts, strict=True)]


def _hex(colour: Sequence[float]) -> str:
    return "#" + "".join(f"{round(part):02x}" for part in colour)
