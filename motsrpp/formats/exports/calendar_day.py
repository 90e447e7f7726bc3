"""Pinning a plan's minutes to a date and a time zone."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import Break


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

        def moved(site: Site) -> Site:
            earliest = None if site.earliest is None else self._steady(site.earliest)
            latest = None if site.latest is None else max(self._steady(site.latest), earliest or 0)
            return replace(site, earliest=earliest, latest=latest)

        rest = instance.rest
        if rest:
            rest = Break(rest.length, *sorted(map(self._steady, (rest.earliest, rest.latest))))
        team = tuple(
            one if one.start is None else replace(one, start=max(self.start, self._steady(one.start)))
            for one in instance.technicians
        )
        return replace(instance, customers=tuple(map(moved, instance.customers)), rest=rest, technicians=team)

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
