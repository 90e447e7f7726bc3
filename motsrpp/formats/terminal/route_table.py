"""One route of an itinerary: its stops as a table, and its totals."""

import math
from collections.abc import Iterator, Sequence

from motsrpp.analysis.arrivals import Range, later_departure
from motsrpp.analysis.whole_day import WholeDay
from motsrpp.formats.contact import shown_cells
from motsrpp.formats.terminal.table import Column, table_lines
from motsrpp.model.history import State
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Site
from motsrpp.model.units import (
    counted,
    date_text,
    in_minutes,
    moment_text,
    number_text,
    rounded_text,
    window_text,
)

_TRIP = ("#", "stop", "state", "distance", "travel", "arrive", "range", "idle", "start", "depart")
JOB_HEADINGS = ("window", "due", "urgency", "profit", "demand", "skills")
_TEXTS = ("stop", "state", "range", "window", "due", "skills", "required")
Row = dict[str, str]


def stop_lines(whole: WholeDay, who: int, day: Schedule, ranges: Sequence[Range | None]) -> list[str]:
    """The table of a route, from setting out to where it ends."""
    instance = whole.instance
    home, rest = instance.nodes[day.first_node], break_length(instance, who)
    rows: list[Row] = [{"stop": str(home.id), "depart": moment_text(instance, day.begin)}]
    sites: list[Site | None] = [home]
    for number, (visit, ends) in enumerate(zip(day.visits, ranges, strict=True), 1):
        # The break comes before the stop's row, even when it is taken there, between arrival and start.
        if visit.break_start is not None:
            start, end = (moment_text(instance, visit.break_start + time) for time in (0, rest))
            rows.append({"stop": "(break)", "start": start, "depart": end})
            sites.append(None)
        span = "-".join(moment_text(instance, end) for end in ends or ())
        row = _visit_row(instance, visit, number, rest)
        rows.append(row | {"range": span, "state": whole.states.get(visit.node, "")})
        sites.append(instance.nodes[visit.node])
    hidden = _hidden(instance, day, rest)
    columns = columns_of(rows, [key for key in (*_TRIP, *JOB_HEADINGS, "required") if key not in hidden])
    if instance.geographic:
        columns = [one._replace(heading="km") if one.heading == "distance" else one for one in columns]
    return table_lines([*columns, *own_columns(sites)])


def job_row(instance: Instance, site: Site) -> Row:
    """A job's cells under JOB_HEADINGS."""
    return {
        "window": window_text(instance, site),
        "due": date_text(site.due) if site.due else "",
        "urgency": number_text(site.urgency) if site.urgency != 1 else "",
        "profit": number_text(site.profit),
        "demand": number_text(site.demand) if site.demand else "",
        "skills": ", ".join(site.skills),
    }


def columns_of(rows: Sequence[Row], headings: Sequence[str]) -> list[Column]:
    """The columns of `rows`, with numbers and times to the right."""
    return [Column(key, [row.get(key, "") for row in rows], key not in _TEXTS) for key in headings]


def own_columns(sites: Sequence[Site | None]) -> list[Column]:
    """The user's columns."""
    rows = [shown_cells(site) if site else {} for site in sites]
    names = dict.fromkeys(name for row in rows for name in row)
    return [Column(name, [row.get(name, "") for row in rows]) for name in names]


def load_text(whole: WholeDay, who: int, day: Schedule) -> str:
    """A route's jobs, demand, cost and money, beside the technician's limits."""
    instance, vehicle = whole.instance, whole.instance.vehicle_types[who]
    nodes = [visit.node for visit in day.visits if 1 <= visit.node <= instance.size]
    most = "" if vehicle.max_jobs is None else f" of at most {vehicle.max_jobs}"
    parts = [counted(len(nodes), "job") + most]
    demand = math.fsum(instance.demands[nodes].tolist())
    if vehicle.capacity is not None:
        parts.append(f"demand {number_text(demand)} of {number_text(vehicle.capacity)}")
    elif demand:
        parts.append(f"demand {number_text(demand)}")
    parts.append(f"cost {rounded_text(instance, 'cost', day.cost)}")
    earning = [node for node in nodes if whole.states.get(node) != State.FAILED]
    if profit := math.fsum(instance.profits[earning].tolist()):
        parts.append(f"profit {number_text(profit)}")
    if instance.has_rates:
        parts.append(f"net {number_text(profit - vehicle.rates.expense(day.cost, day.duration))}")
    return ", ".join(parts)


def day_lines(whole: WholeDay, who: int, day: Schedule) -> Iterator[str]:
    """How the day's time is spent, and when to leave if that is later than it starts."""
    instance, rest = whole.instance, break_length(whole.instance, who)
    spent = {
        "travel": sum(visit.travel_time for visit in day.visits),
        "service": sum(visit.departure - visit.start for visit in day.visits),
        "idle": sum(_idle(visit, rest) for visit in day.visits),
        "break": sum(rest for visit in day.visits if visit.break_start is not None),
    }
    parts = [f"{name} {text}" for name, time in spent.items() if (text := _length_if_any(instance, time))]
    text = f"Duration {_length(instance, day.duration)}"
    if (shift := instance.vehicle_types[who].shift) is not None:
        text += f" in a shift of {_length(instance, shift)}"
    if instance.start is not None or day.begin:
        text += f", {moment_text(instance, day.begin)} to {moment_text(instance, day.finish)}"
    yield f"{text}: {', '.join(parts)}." if len(parts) > 1 else f"{text}."
    first = day.visits[0]
    if first.node not in whole.states and (leave := later_departure(instance, day, who)) is not None:
        yield (
            f"Leave at {moment_text(instance, leave)} to avoid waiting: "
            f"the first visit starts at {moment_text(instance, first.start)}."
        )


def break_length(instance: Instance, who: int) -> float:
    """That of the technician's own break; 0 for none."""
    rest = instance.vehicle_types[who].rest
    return rest.length if rest else 0.0


def _hidden(instance: Instance, day: Schedule, rest: float) -> set[str]:
    """The columns that would only repeat another, or say the same of every job."""
    hidden = {"required"} if len(instance.required_nodes) == instance.size else set()
    if in_minutes(instance):
        return hidden
    if not rest and not day.begin and all(visit.arrival == visit.departure for visit in day.visits):
        hidden |= {"start", "depart"}
    if all(visit.distance == visit.travel_time for visit in day.visits):
        hidden.add("travel")
    return hidden


def _visit_row(instance: Instance, visit: Visit, number: int, rest: float) -> Row:
    site = instance.nodes[visit.node]
    row = {
        "stop": str(site.id),
        "distance": f"{visit.distance:.1f}" if instance.geographic else number_text(visit.distance),
        "travel": _length(instance, visit.travel_time),
        "arrive": moment_text(instance, visit.arrival),
    }
    if not 1 <= visit.node <= instance.size:
        return row
    job = job_row(instance, site)
    return (
        row
        | job
        | {
            "#": str(number),
            "required": "yes" if site.required else "",
            "idle": _length_if_any(instance, _idle(visit, rest)),
            "start": moment_text(instance, visit.start),
            "depart": moment_text(instance, visit.departure),
            "window": job["window"] + " LATE" * bool(visit.lateness),
        }
    )


def _idle(visit: Visit, rest: float) -> float:
    """The time at the door that is not the break."""
    rests_there = visit.break_start is not None and visit.break_start >= visit.arrival
    return max(0.0, round(visit.start - visit.arrival - rests_there * rest, 9))


def _length(instance: Instance, time: float) -> str:
    return rounded_text(instance, "duration", time)


def _length_if_any(instance: Instance, time: float) -> str:
    text = _length(instance, time)
    return "" if text == _length(instance, 0) else text
