"""A plan as text for the person who drives it. See docs/picking.md."""

import math
from collections.abc import Iterator, Sequence

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.analysis.unserved import left_out
from motsrpp.errors import listed
from motsrpp.formats.terminal.table import Column, table_lines
from motsrpp.formats.text import printable
from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.evaluate import Evaluation, evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Site
from motsrpp.model.solution import Solution
from motsrpp.model.units import figure_text, in_minutes, is_team, number_text, technician_text

_HEADINGS = (
    *("#", "stop", "distance", "travel", "arrive", "range", "idle", "start", "depart"),
    *("window", "profit", "demand", "skills"),
)
_TEXTS = ("stop", "range", "window", "skills")
_IDLE_NAMED = 30
Row = dict[str, str]


def itinerary(instance: Instance, solution: Solution, label: str = "", *, most_left_out: int = 200) -> str:
    """The stops, totals and jobs left out of `solution`, all recomputed from its routes."""
    found = evaluate(instance, solution.routes, solution.technicians)
    parts = [[printable(title(instance, label))]]
    for who, day in zip(solution.technicians, found.schedules, strict=True):
        if is_team(instance):
            name = technician_text(instance, who, heading=True)
            parts.append([printable(f"{name}: {_load(instance, day)}."), _day_text(instance, who, day)])
        parts.append(_stops(instance, day))
    parts.append([printable(line) for line in _summary(instance, found)])
    parts.append(_left_out(instance, found.solution, most_left_out))
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def title(instance: Instance, label: str) -> str:
    """What people call a front."""
    return f"{instance.name} ({label})" if label else instance.name


def travel_note(instance: Instance) -> str | None:
    """Where distances and times come from, when a driver should know."""
    travel = instance.travel
    guesses = []
    if travel.metric == "great-circle":
        guesses.append(f"great-circle distance × {travel.detour:g}")
    if travel.durations is None and (travel.speed or instance.geographic):
        guesses.append(f"at {60 / travel.pace:g} km/h" if guesses else f"times at {60 / travel.pace:g} km/h")
    notes = [f"Travel is an estimate: {' '.join(guesses)}."] if guesses else []
    if travel.source:
        notes.append(f"Travel data: {travel.source}.")
    return " ".join(notes) or None


def range_note(instance: Instance) -> str | None:
    """What the range of an arrival means, where there is one."""
    if not instance.travel.is_uncertain:
        return None
    note = "An arrival falls in its range 9 days in 10, if travel times are independent and normal."
    if instance.has_windows or instance.rest:
        note += " Idling absorbs delay, so after a window or the break the range is approximate."
    return note


def _stops(instance: Instance, day: Schedule) -> list[str]:
    home = instance.nodes[day.first_node]
    rows: list[Row] = [{"stop": str(home.id), "depart": _moment(instance, day.begin)}]
    sites: list[Site | None] = [home]
    ranges = arrival_ranges(instance, day) if instance.travel.is_uncertain else [()] * len(day.visits)
    for number, (visit, ends) in enumerate(zip(day.visits, ranges, strict=True), 1):
        if visit.break_start is not None:
            rows.append(_break_row(instance, visit, visit.break_start))
            sites.append(None)
        span = "-".join(_moment(instance, end) for end in ends)
        rows.append(_visit_row(instance, visit, number) | {"range": span})
        sites.append(instance.nodes[visit.node])
    hidden: tuple[str, ...] = ()
    if not in_minutes(instance) and all(visit.arrival == visit.departure for visit in day.visits):
        hidden = ("start", "depart") if instance.rest is None and not day.begin else ()
    if not in_minutes(instance) and all(visit.distance == visit.travel_time for visit in day.visits):
        hidden += ("travel",)
    headings = {"distance": "km"} if instance.geographic else {}
    columns = [
        Column(headings.get(key, key), [row.get(key, "") for row in rows], key not in _TEXTS)
        for key in _HEADINGS
        if key not in hidden
    ]
    return table_lines([*columns, *_own_columns(sites)])


def _visit_row(instance: Instance, visit: Visit, number: int) -> Row:
    site = instance.nodes[visit.node]
    row = {
        "stop": str(site.id),
        "distance": f"{visit.distance:.1f}" if instance.geographic else number_text(visit.distance),
        "travel": _length(instance, visit.travel_time),
        "arrive": _moment(instance, visit.arrival),
    }
    if not 1 <= visit.node <= instance.size:
        return row
    idle = _length(instance, _idle(instance, visit))
    return row | {
        "#": str(number),
        "idle": "" if idle == _length(instance, 0) else idle,
        "start": _moment(instance, visit.start),
        "depart": _moment(instance, visit.departure),
        "window": _window(instance, site) + (" LATE" if visit.lateness else ""),
        "profit": number_text(site.profit),
        **_needs(site),
    }


def _needs(site: Site) -> Row:
    return {"demand": number_text(site.demand) if site.demand else "", "skills": ", ".join(site.skills)}


def _break_row(instance: Instance, visit: Visit, start: float) -> Row:
    """The break comes before the stop's row, even when it is taken there, between arrival and start."""
    return {
        "stop": "(break)",
        "start": _moment(instance, start),
        "depart": _moment(instance, start + _rest(instance, visit)),
    }


def _rest(instance: Instance, visit: Visit) -> float:
    return instance.rest.length if instance.rest and visit.break_start is not None else 0.0


def _idle(instance: Instance, visit: Visit) -> float:
    """The time at the door that is not the break."""
    rests_there = visit.break_start is not None and visit.break_start >= visit.arrival
    return max(0.0, round(visit.start - visit.arrival - rests_there * _rest(instance, visit), 9))


def _window(instance: Instance, site: Site) -> str:
    opens, closes = (
        None if clock is None else _moment(instance, clock - (instance.start or 0))
        for clock in (site.earliest, site.latest)
    )
    if opens and closes:
        return f"{opens}-{closes}"
    return f"from {opens}" if opens else f"by {closes}" if closes else ""


def _own_columns(sites: Sequence[Site | None]) -> list[Column]:
    names = dict.fromkeys(name for site in sites if site for name in site.extra)
    return [Column(name, [site.extra.get(name, "") if site else "" for site in sites]) for name in names]


def _summary(instance: Instance, found: Evaluation) -> Iterator[str]:
    plan = found.solution
    names = dict.fromkeys(("profit", "cost", "latency", *instance.objectives))
    figures = [
        f"{name} {figure_text(instance, name, plan.figure(name))}" for name in names if name != "duration"
    ]
    jobs = instance.size + len(instance.set_aside)
    yield f"Served {plan.served} of {jobs}: {', '.join(figures)}."
    if is_team(instance):
        yield from _team_lines(instance, plan)
    else:
        if instance.capacity is not None or instance.max_jobs is not None:
            yield f"Load: {_load(instance, found.schedules[0])}."
        yield _day_text(instance, 0, found.schedules[0])
    yield from filter(None, (travel_note(instance), range_note(instance)))
    for violation in found.violations:
        yield f"Breaks a rule: it {violation.text}."


def _team_lines(instance: Instance, plan: Solution) -> Iterator[str]:
    size = len(instance.technicians)
    if size > 1:
        yield f"At work: {plan.vehicles} of {size}. The longest day is {_length(instance, plan.duration)}."
    if idle := sorted(set(range(size)) - set(plan.technicians)):
        yield f"Idle: {listed((instance.technicians[who].name for who in idle), _IDLE_NAMED)}."


def _load(instance: Instance, day: Schedule) -> str:
    sites = [instance.nodes[visit.node] for visit in day.visits if 1 <= visit.node <= instance.size]
    most = "" if instance.max_jobs is None else f" of at most {instance.max_jobs}"
    parts = [f"{len(sites)} job{'s' * (len(sites) != 1)}{most}"]
    demand = math.fsum(site.demand for site in sites)
    if instance.capacity is not None:
        parts.append(f"demand {number_text(demand)} of {number_text(instance.capacity)}")
    elif demand:
        parts.append(f"demand {number_text(demand)}")
    parts.append(f"cost {figure_text(instance, 'cost', day.cost)}")
    if profit := math.fsum(site.profit for site in sites):
        parts.append(f"profit {number_text(profit)}")
    return ", ".join(parts)


def _day_text(instance: Instance, technician: int, day: Schedule) -> str:
    spent = {
        "travel": sum(visit.travel_time for visit in day.visits),
        "service": sum(visit.departure - visit.start for visit in day.visits),
        "idle": sum(_idle(instance, visit) for visit in day.visits),
        "break": sum(_rest(instance, visit) for visit in day.visits),
    }
    parts = [f"{name} {_length(instance, time)}" for name, time in spent.items() if time]
    text = f"Duration {_length(instance, day.duration)}"
    if (shift := instance.vehicle_types[technician].shift) is not None:
        text += f" in a shift of {_length(instance, shift)}"
    if instance.start is not None or day.begin:
        text += f", {_moment(instance, day.begin)} to {_moment(instance, day.visits[-1].departure)}"
    return f"{text}: {', '.join(parts)}." if len(parts) > 1 else f"{text}."


def _left_out(instance: Instance, solution: Solution, most: int) -> list[str]:
    total = instance.size - solution.served + len(instance.set_aside)
    jobs = left_out(instance, solution, most=most)
    if not jobs:
        return [f"Left out: {total}."] if total else []
    jobs.sort(key=lambda job: -job.site.profit)
    sites = [job.site for job in jobs]
    columns = [
        Column("job", [str(site.id) for site in sites]),
        Column("profit", [number_text(site.profit) for site in sites], right=True),
        Column("window", [_window(instance, site) for site in sites]),
        *(
            Column(key, [_needs(site)[key] for site in sites], key not in _TEXTS)
            for key in ("demand", "skills")
        ),
        *_own_columns(sites)[:1],
        Column("reason", [job.reason for job in jobs]),
    ]
    shown = f"; the {len(jobs)} most profitable follow (--left-out shows more)" if len(jobs) < total else ""
    return [f"Left out: {total}{shown}.", *table_lines(columns)]


def _moment(instance: Instance, time: float) -> str:
    """A time into the day: on the clock, if there is one."""
    return _length(instance, time) if instance.start is None else clock_text(instance.start + time)


def _length(instance: Instance, time: float) -> str:
    return duration_text(time) if in_minutes(instance) else number_text(time)
