"""Pinning a plan's minutes to a date and a time zone."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site, Window
from motsrpp.model.team import NO_BREAK, Break, Technician


@dataclass(frozen=True)
class CalendarDay:
    """A working day that starts at the clock time `start` on `date`. No `zone` means this computer's."""

    date: date
    zone: tzinfo | None
    start: float

    def after(self, minutes: float) -> datetime:
        """The moment, in UTC and to the nearest minute, when `minutes` of the day have passed."""
        return self._moment(self.start, minutes + 0.5).replace(second=0, microsecond=0)

    def steady(self, instance: Instance) -> Instance:
        """`instance` with its windows and starts on a clock that does not change during the day.

        A plan counts minutes, but a customer's window is on the wall clock: when that jumps forward,
        the window comes an hour sooner.
        """
        team = tuple(map(self._steady_hours, instance.technicians))
        customers = tuple(map(self._steady_windows, instance.customers))
        rest, finish = self._steady_break(instance.rest), self._steady_in_day(instance.finish)
        return replace(instance, customers=customers, rest=rest, finish=finish, technicians=team)

    def changes_within(self, minutes: float) -> bool:
        """Whether the clock is put forward or back in the first `minutes` of the day, or soon after."""
        later = self.start + minutes + 2 * 60
        return self._steady(later) != later

    def _steady_windows(self, site: Site) -> Site:
        spans: list[Window] = []
        for span in site.spans:
            opens = None if span.earliest is None else self._steady(span.earliest)
            closes = None if span.latest is None else max(self._steady(span.latest), opens or 0)
            while spans and (opens or 0) <= (spans[-1].latest or 0):  # the lost hour was all that parted them
                opens = spans.pop().earliest
                closes = None if closes is None else max(closes, opens or 0)
            spans.append(Window(opens, closes))
        return replace(site, windows=tuple(spans))

    def _steady_hours(self, one: Technician) -> Technician:
        start, finish = self._steady_in_day(one.start), self._steady_in_day(one.finish)
        return replace(one, start=start, finish=finish, rest=self._steady_break(one.rest))

    def _steady_break(self, rest: Break | None) -> Break | None:
        if rest is None or rest == NO_BREAK:
            return rest
        return Break(rest.length, *sorted(map(self._steady, (rest.earliest, rest.latest))))

    def _steady_in_day(self, clock: float | None) -> float | None:
        return None if clock is None else max(self.start, self._steady(clock))

    def _steady(self, clock: float) -> float:
        passed = (self._moment(clock) - self._moment(self.start)) / timedelta(minutes=1)
        change = round(passed - (clock - self.start))
        return max(0, clock + change)

    def _moment(self, clock: float, later: float = 0) -> datetime:
        # Adding in the zone moves the wall clock; adding in UTC lets time pass.
        try:
            wall = datetime.combine(self.date, time(), self.zone) + timedelta(minutes=clock)
            return wall.astimezone(UTC) + timedelta(minutes=later)
        except (OverflowError, ValueError):
            raise InputError("the day runs off the calendar; check --date and the jobs' times") from None
