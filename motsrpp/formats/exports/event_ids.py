"""The UIDs of calendar events, which must be the same in every plan of a date."""

import datetime
import re
import uuid
from collections import Counter
from collections.abc import Iterable

from motsrpp.formats.contact import contact_of
from motsrpp.formats.exports.ics_syntax import DAY, Event, geo_value
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site, SiteId

# Changing this would stop new files from updating the events that people have imported.
_UID_SPACE = uuid.UUID("6f0f5c1e-52b7-4d0a-9c63-1b7d3a84e2c9")
_ROW_NUMBER = re.compile("[1-9][0-9]{0,5}")
_FIRST_ROWS = 20


class EventIds:
    """The UIDs for the jobs of `instance` in the calendar called `name`."""

    def __init__(self, instance: Instance, name: str) -> None:
        self.name = name
        self._geographic = instance.geographic
        self._sites = [*instance.customers, *(job.site for job in instance.set_aside)]
        self._keys = _customer_keys(self._sites)
        self._kept: set[str] = set()

    def keep(self, date: datetime.date, earlier: Iterable[Event]) -> None:
        """Go on with the UIDs that an `earlier` file made from ids, where an id has kept its place."""
        events = {event["UID"]: event for event in earlier}
        for site in self._sites:
            event = events.get(self.of(date, "job", site.id))
            # Off the map an event has no place, so only those of a release before DAY are trusted.
            if event and (event.get("GEO") == geo_value(site.at) if self._geographic else DAY not in event):
                self._kept.add(event["UID"])

    def of_job(self, date: datetime.date, site: Site) -> str:
        """Whatever the plan's order, times, technicians or file name."""
        by_id = self.of(date, "job", site.id)
        return by_id if by_id in self._kept else self.of(date, "job", self._keys.get(site.id, site.id))

    def of(self, date: datetime.date, kind: str, key: SiteId) -> str:
        """That of a "job" by its key, or of a "break" by its technician's name."""
        return str(uuid.uuid5(_UID_SPACE, f"{date} {kind} {len(self.name)} {self.name} {key}"))


def _customer_keys(sites: list[Site]) -> dict[SiteId, str]:
    """A row number passes to another customer when a row is deleted, so such jobs go by who and where."""
    numbered = [site for site in sites if isinstance(site.id, str) and _ROW_NUMBER.fullmatch(site.id)]
    numbered.sort(key=lambda site: int(site.id))
    # Row numbers count up from 1, with a gap only where a row was skipped.
    if not any(int(site.id) <= min(2 * rank, _FIRST_ROWS) for rank, site in enumerate(numbered, 1)):
        return {}
    customers = [repr((tuple(map(float, site.at)), *contact_of(site)[:2])) for site in numbered]
    shared, seen, keys = Counter(customers), Counter[str](), {}
    for site, key in zip(numbered, customers, strict=True):
        if shared[key] > 1:  # several jobs at one door
            key += repr((float(site.profit), float(site.service), sorted(site.extra.items())))
        seen[key] += 1
        keys[site.id] = f"{key} {seen[key]}"
    return keys
