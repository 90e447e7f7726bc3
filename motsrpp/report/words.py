"""The report's sentences about an instance."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from motsrpp.analysis.choice import plan_text
from motsrpp.formats.terminal.itinerary import itinerary, range_note, travel_note
from motsrpp.formats.text import printable
from motsrpp.formats.times import duration_text
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import DAY
from motsrpp.model.units import (
    TIME_FIGURES,
    counted,
    date_text,
    figure_text,
    in_minutes,
    is_team,
    moment_text,
    number_text,
    replanned_text,
    technician_text,
)
from motsrpp.report.study import Study

_LONGEST_FALLBACK = 300  # stops


def figure_words(instance: Instance, name: str, value: float) -> str:
    """A figure as the page writes it: hours and minutes where times are minutes, and thousands apart."""
    if name == "wait" and in_minutes(instance) and value >= DAY:
        return f"{value / DAY:.1f} days"
    if name in ("wait", *TIME_FIGURES) and in_minutes(instance):
        return duration_text(value)
    if name == "cost" and instance.geographic:
        return f"{round(value, 1):,.15g} km"
    return f"{round(value, 2):,.15g}"


def open_jobs(instance: Instance) -> int:
    """How many jobs there are, less the cancelled and finished ones."""
    return instance.size + sum(not job.is_closed for job in instance.set_aside)


def heading(instance: Instance) -> str:
    """The instance's name. A list that came through a pipe has none that would mean anything to a reader."""
    return "Jobs" if instance.name in ("", "stdin") else instance.name


def when(instance: Instance) -> str:
    """The day or the days that are planned; nothing for a plan without a date."""
    if not (dates := instance.dates):
        return ""
    last = date_text(dates[-1], year=True)
    return f"{date_text(dates[0])} to {last}" if len(dates) > 1 else last


def about(study: Study) -> str:
    """The size of the day and its rules, in one line."""
    instance, history = study.shown.instance, study.instance.history
    closed = Counter(job.reason for job in instance.set_aside if job.is_closed)
    besides = " and ".join(f"{count:,} {reason}" for reason, count in sorted(closed.items()))
    parts = [counted(open_jobs(instance), "job") + (f", not counting {besides}" if closed else "")]
    if len(instance.days_of) > 1:
        parts.append(counted(len(instance.days_of), "technician"))
    if history:
        day = study.instance.dates[0] if len(instance.dates) > 1 else None
        parts.append(f"re-planned {replanned_text(history.now, day)}")
    parts += _rules(instance)
    if not in_minutes(instance):
        parts.append(f"objective{'s' * (len(instance.objectives) > 1)} {', '.join(instance.objectives)}")
        parts += [f"labelled {study.labels[0]}"] if len(study.blocks) == 1 and study.fronts[0].label else []
    return " · ".join(parts)


def _rules(instance: Instance) -> Iterator[str]:
    """Those that hold for the whole team."""

    def shared(name: str) -> Any:
        values = {getattr(vehicle, name) for vehicle in instance.vehicle_types}
        return values.pop() if len(values) == 1 else None

    if any(vehicle.flexible for vehicle in instance.vehicle_types):
        yield "flexible start"
    elif instance.start is not None and (begin := shared("begin")) is not None:
        yield f"starts {moment_text(instance, begin)}"
    if (finish := shared("finish")) is not None:
        yield f"ends by {moment_text(instance, finish)}"
    if (shift := shared("shift")) is not None:
        yield f"shift {figure_words(instance, 'duration', shift)}"
    if instance.max_cost is not None:
        yield f"cost limit {figure_text(instance, 'cost', instance.max_cost)}"
    if (capacity := shared("capacity")) is not None:
        yield f"capacity {number_text(capacity)}"
    if (most := shared("max_jobs")) is not None:
        yield f"job limit {most:,}"
    if "risk" in instance.objectives:
        yield f"Γ {number_text(instance.gamma or 0)}"
    if rest := shared("rest"):
        yield f"break {figure_words(instance, 'duration', rest.length)}"
    if instance.open:
        yield "ends at the last job"


def lines_note(instance: Instance, has_roads: bool) -> str:
    """What the lines of a map stand for."""
    if not has_roads:
        return "Lines join the stops; they are not the roads." if instance.geographic else ""
    is_estimated = instance.travel.metric == "great-circle"
    return "The lines follow roads, but the times are estimates; see tsrpp-roads." if is_estimated else ""


def route_names(instance: Instance) -> list[str]:
    """What a legend calls each technician's route."""
    if not is_team(instance):
        return ["Served"]
    return [
        printable(technician_text(instance, who, heading=True)) for who in range(len(instance.vehicle_types))
    ]


def notice(study: Study) -> str:
    """Why there is no plan to show, if there is none."""
    if not study.blocks:
        return "No plans yet. Pipe this instance through tsrpp-construct | tsrpp-vnd."
    return "" if study.plans else "The front is empty: no plan passed an earlier filter."


def footnote(instance: Instance) -> str:
    """How to read the itinerary's distances and times."""
    clock = "Times count from the start of the day." if instance.start is None else ""
    return printable(" ".join(filter(None, (travel_note(instance), clock, range_note(instance)))))


def fallback_text(study: Study) -> str:
    """The opening plan for viewers that run no scripts, such as a phone's preview of an attachment."""
    if (opening := study.opening_plan()) is None:
        return notice(study)
    plan = study.plans[opening]
    if sum(map(len, plan.routes)) > _LONGEST_FALLBACK:
        return printable(plan_text(study.instance, plan))
    return itinerary(study.instance, plan, most_left_out=0)
