"""What a re-planned instance remembers, in the stream's `instance` line."""

from motsrpp.errors import located
from motsrpp.formats.fields import NUMBER, Record, field, only_keys
from motsrpp.formats.stream.site_record import Axes, optional_date, parse_site, present, site_record
from motsrpp.formats.stream.team_record import parse_team, team_record
from motsrpp.model.history import History, PastVisit

_TEXTS = ("technician", "state")
_NUMBERS = ("distance", "travel_time", "arrival", "start", "departure")


def history_record(history: History, axes: Axes) -> Record:
    """The record of `history`."""
    visits = [present(**vars(visit) | {"site": site_record(visit.site, axes)}) for visit in history.visits]
    return present(now=history.now, technicians=team_record(history.team, axes), visits=visits)


def parse_history(value: object, axes: Axes) -> History:
    """The history in `value`."""
    with located("history"):
        record = only_keys(value, ("now", "technicians", "visits"))
        visits = tuple(_parse_visit(visit, axes) for visit in field(record, "visits", list, []))
        return History(field(record, "now", NUMBER), parse_team(record.get("technicians", 1), axes), visits)


def _parse_visit(value: object, axes: Axes) -> PastVisit:
    record = only_keys(value, ("site", *_TEXTS, *_NUMBERS, "break_start", "date"))
    return PastVisit(
        site=parse_site(field(record, "site", dict), axes, "site"),
        **{key: field(record, key, str) for key in _TEXTS},
        **{key: field(record, key, NUMBER) for key in _NUMBERS},
        break_start=field(record, "break_start", NUMBER, None),
        date=optional_date(record, "date"),
    )
