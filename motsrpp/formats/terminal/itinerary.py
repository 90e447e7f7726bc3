"""A plan as text for the dispatcher, or for one technician. See docs/picking.md."""

import math
from collections.abc import Iterator, Sequence

from motsrpp.analysis.arrivals import Range, whole_day_ranges
from motsrpp.analysis.changes import list_changes
from motsrpp.analysis.whole_day import WholeDay, whole_day
from motsrpp.errors import listed
from motsrpp.formats.terminal.calls import call_lines
from motsrpp.formats.terminal.day_card import card_parts
from motsrpp.formats.terminal.left_out import left_out_parts
from motsrpp.formats.terminal.route_table import day_lines, load_text, stop_lines
from motsrpp.formats.text import printable
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import DAY
from motsrpp.model.solution import Solution
from motsrpp.model.units import (
    counted,
    date_text,
    duration_text,
    in_minutes,
    is_team,
    number_text,
    rounded_text,
    technician_text,
)

_MOST_NAMED = 30


def itinerary(
    instance: Instance,
    solution: Solution,
    label: str = "",
    *,
    most_left_out: int | None = None,
    technician: str | None = None,
    notes: Sequence[str] = (),
) -> str:
    """The stops, totals and jobs left out of `solution`, all recomputed from its routes.

    `most_left_out` is how many of those jobs to list; by default, the few that matter. With the name
    of a `technician`, it is that person's days alone, for a phone. `notes` follow the totals.
    """
    found = evaluate(instance, solution.routes, solution.technicians)
    whole, changes = whole_day(instance, found), list_changes(instance, found)
    broken = [f"Breaks a rule: it {violation.text}." for violation in found.violations]
    if technician is not None:
        parts = [*card_parts(whole, technician, changes), broken]
    else:
        parts = [
            [_heading(whole.instance, label)],
            [*call_lines(instance, changes), *_missed_note(instance, found.solution)],
            *_routes(whole, whole_day_ranges(instance, found, whole)),
            [*_summary(whole), *filter(None, (travel_note(instance), range_note(instance))), *broken],
            list(notes),
            *left_out_parts(instance, found.solution, most_left_out),
        ]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in parts if lines) + "\n"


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
    if instance.has_windows or instance.has_breaks:
        note += " Idling absorbs delay, so after a window or the break the range is approximate."
    return note


def totals_text(instance: Instance, plan: Solution) -> str:
    """A plan's figures, rounded as a person would say them."""
    money = ("profit", "net") if instance.has_rates else ("profit",)
    names = dict.fromkeys((*money, "cost", "latency", *instance.objectives))
    texts = {name: f"{name} {rounded_text(instance, name, plan.figure(name))}" for name in names}
    urgency = math.fsum(instance.nodes[node].urgency for route in plan.routes for node in route.tolist())
    if in_minutes(instance) and urgency:
        texts["latency"] = f"mean wait {_wait_text(plan.latency / urgency)}"
    return ", ".join(text for name, text in texts.items() if name != "duration")


def _wait_text(minutes: float) -> str:
    days = round(minutes / DAY, 1)
    return duration_text(minutes) if minutes < DAY else f"{number_text(days)} day{'s' * (days != 1)}"


def _heading(instance: Instance, label: str) -> str:
    first = [date_text(date) for date in instance.dates[:-1][:1]]
    dates = " to ".join((*first, *(date_text(date, year=True) for date in instance.dates[-1:])))
    return ", ".join(filter(None, (title(instance, label), dates)))


def _missed_note(instance: Instance, plan: Solution) -> Iterator[str]:
    """The reasons stand after the routes, where a missed emergency would be overlooked."""
    if plan.missed:
        jobs = listed((instance.nodes[node].id for node in plan.missed), _MOST_NAMED)
        yield f"Required, but not served: {jobs}. The reasons are further down."


def _routes(whole: WholeDay, ranges: dict[int, list[Range | None]]) -> Iterator[list[str]]:
    """Each route's parts; in a plan of several days, by date."""
    instance, is_week = whole.instance, len(whole.instance.dates) > 1
    days = dict(zip(whole.found.solution.technicians, whole.found.schedules, strict=True))
    for date in instance.dates or [None]:
        team = [who for who, vehicle in enumerate(instance.vehicle_types) if vehicle.date == date]
        if is_week and date:
            heading = date_text(date, year=True)
            yield [heading, "=" * len(heading), *(_not_at_work(whole, team) if team else ["Nobody works."])]
        for who in filter(days.__contains__, team):
            if is_week or is_team(instance):
                name = technician_text(instance, who, heading=True) + " (absent)" * (who in whole.absent)
                yield [f"{name}: {load_text(whole, who, days[who])}.", *day_lines(whole, who, days[who])]
            yield stop_lines(whole, who, days[who], ranges[who])


def _summary(whole: WholeDay) -> Iterator[str]:
    instance, plan = whole.instance, whole.found.solution
    jobs = instance.size + sum(not job.is_closed for job in instance.set_aside)
    yield f"Served {plan.served} of {jobs}: {totals_text(instance, plan)}."
    size, longest = len(instance.technicians), rounded_text(instance, "duration", plan.duration)
    if not plan.routes:
        yield "Nobody goes out."
    elif len(instance.dates) > 1:
        yield f"Worked: {plan.vehicles} of {counted(size, 'shift')}. The longest day is {longest}."
    elif size > 1:
        yield f"At work: {plan.vehicles} of {size}. The longest day is {longest}."
    elif not is_team(instance):
        vehicle, (day,) = instance.vehicle_types[0], whole.found.schedules
        if vehicle.capacity is not None or vehicle.max_jobs is not None:
            yield f"Load: {load_text(whole, 0, day)}."
        yield from day_lines(whole, 0, day)
    if len(instance.dates) < 2 and is_team(instance):
        yield from _not_at_work(whole, range(size))


def _not_at_work(whole: WholeDay, team: Sequence[int]) -> Iterator[str]:
    busy = {*whole.found.solution.technicians, *whole.absent}
    groups = {
        "Idle": [who for who in team if who not in busy],
        "Absent": sorted(whole.absent.intersection(team)),
    }
    for word, group in groups.items():
        if group:
            yield f"{word}: {listed((whole.instance.technicians[who].name for who in group), _MOST_NAMED)}."
