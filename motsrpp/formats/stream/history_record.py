"""What a re-planned instance remembers, in the stream's `instance` line."""

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.fields import NUMBER, Record, field, only_keys
from motsrpp.formats.stream.site_record import (
    Axes,
    optional_date,
    parse_date,
    parse_site,
    present,
    site_record,
)
from motsrpp.formats.stream.team_record import parse_team, team_record
from motsrpp.model.history import TIMES, History, PastStop, Shift, State
from motsrpp.model.validation import check_node_count

_KEYS = ("now", "dates", "technicians", "stops", "absent", "passed_over")
_NUMBERS = ("distance", "travel_time", *TIMES)


def history_record(history: History, axes: Axes) -> Record:
    """The record of `history`."""
    return present(
        now=history.now,
        dates=history.dates or None,
        technicians=team_record(history.team, axes),
        stops=[_stop_record(stop, axes) for stop in history.stops] or None,
        absent=[present(technician=name, date=date) for name, date in history.absent] or None,
        passed_over=history.passed_over or None,
    )


def parse_history(value: object, axes: Axes) -> History:
    """The history in `value`."""
    with located("history"):
        record = only_keys(value, _KEYS)
        stops, ids = field(record, "stops", list, []), field(record, "passed_over", list, [])
        check_node_count(len(stops))
        if not set(map(type, ids)) <= {int, str}:
            raise InputError(f'"passed_over" is {quoted(ids)}; give the ids of customers')
        values = (
            field(record, "now", NUMBER),
            parse_team(record.get("technicians", 1), axes),
            tuple(parse_date(date, "dates") for date in field(record, "dates", list, [])),
            tuple(_parse_stop(stop, axes, f"stops[{index}]") for index, stop in enumerate(stops)),
            tuple(map(_parse_absence, field(record, "absent", list, []))),
        )
    return History(*values, tuple(ids))


def _stop_record(stop: PastStop, axes: Axes) -> Record:
    values = {name: value for name, value in vars(stop).items() if name != "site"}
    return present(**values, job=stop.site and site_record(stop.site, axes))


def _parse_stop(value: object, axes: Axes, place: str) -> PastStop:
    with located(place):
        record = only_keys(value, ("technician", "date", "job", "state", *_NUMBERS, "break_start"))
        if (state := field(record, "state", str)) not in tuple(State):
            raise InputError(f'"state" is {quoted(state)}; choose from {listed(State)}')
        return PastStop(
            field(record, "technician", str),
            optional_date(record, "date"),
            parse_site(record["job"], axes, "job") if "job" in record else None,
            State(state),
            **{key: field(record, key, NUMBER) for key in _NUMBERS},
            break_start=field(record, "break_start", NUMBER, None),
        )


def _parse_absence(value: object) -> Shift:
    with located("absent"):
        record = only_keys(value, ("technician", "date"))
        return field(record, "technician", str), optional_date(record, "date")
