"""How a job list and its team file were understood, for people."""

from collections.abc import Iterator
from typing import Any

from motsrpp.errors import listed
from motsrpp.formats.jobs.columns.header import Columns
from motsrpp.formats.jobs.day import chosen_sites, parse_day, read_lists
from motsrpp.formats.jobs.faults import Fault, Origin
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT
from motsrpp.formats.jobs.rows.reader import Job
from motsrpp.formats.jobs.rows.selection import ids_in
from motsrpp.formats.jobs.tables.table import Row, text_of
from motsrpp.formats.jobs.team.member import Member
from motsrpp.formats.jobs.team.reader import Roster
from motsrpp.formats.jobs.team.roster import roster_of, setting_of
from motsrpp.formats.jobs.vroom.syntax import vroom_problem
from motsrpp.formats.text import printable
from motsrpp.formats.times import clock_text
from motsrpp.model.team import NO_BREAK
from motsrpp.model.units import number_text

_WIDEST = 32  # characters of a name or a sample
_AXES = {"lat": 0, "x": 0, "lon": 1, "y": 1}


def explanation(name: str, data: bytes, options: DayOptions) -> tuple[str, list[Fault]]:
    """Each column with its meaning, the reason and a sample, then the rows left out; and the faults."""
    if vroom_problem(data, options.encoding) is not None:
        day = parse_day(name, data, options)
        counts = f"{_counted(day.size, 'job')} and {_counted(len(day.technicians), 'vehicle')}"
        return (
            f"{printable(name)}: a VROOM problem of {counts}, read with longitude first and in seconds\n",
            [],
        )
    roster, options = roster_of(options)
    setting = setting_of(roster, options)
    jobs = read_lists(name, data, setting, options)
    skipped = ids_in(options.skip, jobs.origins.keys() - {DEPOT}, "--skip")
    sites, aside = chosen_sites(jobs, skipped, setting, options)
    left = [
        (jobs.origins[str(sites[index].id)], str(sites[index].id), reason) for index, reason in aside.items()
    ]
    left += [*jobs.passed_over, *((jobs.origins[key], key, "--skip") for key in skipped)]
    faults = [fault for fault in jobs.faults if fault.id not in skipped]
    left += [(fault.origin, fault.id, f"refused: {fault.text}") for fault in faults]
    lines = [f"{name}: {_counted(len(sites) - len(aside), 'job')} to plan", ""]
    if jobs.columns:
        by_row = {
            jobs.origins[key].number: job for key, job in jobs.jobs.items() if jobs.origins[key].file == name
        }
        lines += _table(
            jobs.columns,
            jobs.body,
            {row: _job_values(job) for row, job in by_row.items() if job.site.id != DEPOT},
        )
    lines += ["", "Rows left out:" if left else "No row is left out.", *_rows_left_out(name, left)]
    return "".join(printable(line).rstrip() + "\n" for line in (*lines, *_team_lines(roster))), faults


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _team_lines(roster: Roster | None) -> list[str]:
    if not roster:
        return []
    values = {member.origin.number: _member_values(member) for member in roster.members}
    title = (
        f"{roster.members[0].origin.file}: "
        f"{_counted(len({one.name for one in roster.members}), 'technician')}"
    )
    return ["", title, "", *_table(roster.columns, roster.body, values)]


def _table(columns: Columns, body: list[Row], values: dict[int, dict[str, Any]]) -> list[str]:
    field_at = {at: field for field, at in columns.fields.items()}
    rows = [("column", "read as", "why", "sample")]
    for at, name in enumerate(columns.names):
        field = field_at.get(at)
        why = columns.why.get(at, "it looks like no rule")
        rows.append((_short(name), field or "not read", why, _sample(at, field, body, values)))
    widths = [max(len(row[index]) for row in rows) for index in range(3)]
    return ["  " + "  ".join(map(str.ljust, row, (*widths, 0))) for row in rows]


def _sample(at: int, field: str | None, body: list[Row], values: dict[int, dict[str, Any]]) -> str:
    filled = [row for row in body if row.cell(at) != ""]
    for row in filled if field else ():
        if (value := values.get(row.number, {}).get(str(field).rstrip("2"))) not in (None, ""):
            cell = _short(text_of(row.cell(at)))
            return cell if cell == str(value) else f"{cell} -> {value}"
    return _short(text_of(filled[0].cell(at))) if filled else "(empty)"


def _short(text: str) -> str:
    return text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..."


def _job_values(job: Job) -> dict[str, Any]:
    site, show = job.site, clock_text if job.timing.uses_clock else number_text
    spans = ", ".join(
        f"from {show(first or 0)}"
        if last is None
        else f"by {show(last)}"
        if first is None
        else f"{show(first)}-{show(last)}"
        for first, last in job.timing.windows
    )
    return {
        "id": site.id,
        **{axis: site.at[index] for axis, index in _AXES.items() if site.at},
        "latlon": ", ".join(map(str, site.at)),
        "profit": number_text(site.profit),
        "service": f"{number_text(site.service)} min",
        **dict.fromkeys(("earliest", "latest", "window", "width"), spans),
        "required": "yes" if site.required else "no",
        "skills": ", ".join(site.skills),
        "demand": number_text(site.demand),
        "technician": " or ".join(site.technicians),
        "urgency": f"waiting counts × {number_text(site.urgency)}",
        "date": job.timing.date,
        "first_day": job.timing.date,
        "due": job.timing.due,
        "logged": job.logged,
        "status": job.state if job.state in (None, "cancelled", "finished") else "open",
    }


def _member_values(member: Member) -> dict[str, Any]:
    start, finish = (None if time is None else clock_text(time) for time in (member.start, member.finish))
    hours = f"{start}-{finish}" if member.shift is None else f"{number_text(member.shift)} min"
    rest = member.rules.get("rest")
    pause = (
        "none"
        if rest == NO_BREAK
        else rest
        and f"{number_text(rest.length)} min, from {clock_text(rest.earliest)}-{clock_text(rest.latest)}"
    )
    days = member.dates and f"works {listed(sorted(member.dates), 5)}"
    return member.rules | {
        "start": start,
        "finish": finish,
        "shift": hours,
        "hours": hours,
        **dict.fromkeys(("break", "break_window", "break_latest"), pause),
        **dict.fromkeys(("days", "days_off"), days or None),
        "skills": "all" if member.skills is None else ", ".join(member.skills),
    }


def _rows_left_out(name: str, left: list[tuple[Origin, str, str]]) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for origin, job_id, reason in sorted(left):
        place = f"{'' if origin.file == name else origin.file + ' '}{origin.unit} {origin.number}"
        by_reason.setdefault(reason, []).append(f"{place} ({job_id})" if job_id else place)
    return (f"  {reason}: {listed(rows, 50)}" for reason, rows in by_reason.items())
