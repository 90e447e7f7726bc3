"""The report's sentences about an instance."""

from motsrpp.analysis.choice import plan_text
from motsrpp.formats.terminal.itinerary import itinerary, range_note, travel_note
from motsrpp.formats.text import printable
from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.instance import Instance
from motsrpp.model.units import TIME_FIGURES, figure_text, in_minutes, is_team, number_text, technician_text
from motsrpp.report.study import Study

_LONGEST_FALLBACK = 300  # stops


def figure_words(instance: Instance, name: str, value: float) -> str:
    """A figure as the page writes it: hours and minutes where times are minutes, and thousands apart."""
    if name in TIME_FIGURES and in_minutes(instance):
        return duration_text(value)
    if name == "cost" and instance.geographic:
        return f"{round(value, 1):,.15g} km"
    return f"{round(value, 2):,.15g}"


def about(study: Study) -> str:
    """The size of the day and its rules, in one line."""
    instance = study.instance
    jobs = instance.size + len(instance.set_aside)
    parts = [f"{jobs:,} job{'s' * (jobs != 1)}"]
    if len(instance.technicians) > 1:
        parts.append(f"{len(instance.technicians):,} technicians")
    if instance.start is not None:
        parts.append(f"starts {clock_text(instance.start)}")
    if instance.shift is not None:
        parts.append(f"shift {figure_words(instance, 'duration', instance.shift)}")
    if instance.max_cost is not None:
        parts.append(f"cost limit {figure_text(instance, 'cost', instance.max_cost)}")
    if instance.capacity is not None:
        parts.append(f"capacity {number_text(instance.capacity)}")
    if instance.max_jobs is not None:
        parts.append(f"job limit {instance.max_jobs:,}")
    if "risk" in instance.objectives:
        parts.append(f"Γ {number_text(instance.gamma or 0)}")
    if instance.rest:
        parts.append(f"break {figure_words(instance, 'duration', instance.rest.length)}")
    if instance.open:
        parts.append("ends at the last job")
    parts.append(f"objective{'s' * (len(instance.objectives) > 1)} {', '.join(instance.objectives)}")
    if len(study.blocks) == 1 and study.fronts[0].label:
        parts.append(f"front {study.labels[0]}")
    return " · ".join(parts)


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
