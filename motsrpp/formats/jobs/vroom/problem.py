"""From a VROOM problem to an instance. VROOM puts longitude first, and counts in seconds and metres."""

import datetime
from collections import Counter
from dataclasses import replace

import numpy as np

from motsrpp.errors import InputError, NoPlanError, listed, located, quoted
from motsrpp.formats.fields import Record, field, whole
from motsrpp.formats.jobs.cells.windows import merged
from motsrpp.formats.jobs.defaults import DETOUR, SPEED
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT, check_on_globe, coordinates
from motsrpp.formats.jobs.rules import apply_rules
from motsrpp.formats.jobs.vroom.syntax import amount, checked, number, pair, skills, window
from motsrpp.formats.times import DAY, zone_called
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site, Window
from motsrpp.model.size_limits import MAX_MATRIX_NODES, MAX_TECHNICIANS
from motsrpp.model.team import Break, Technician
from motsrpp.model.travel import Floats, Travel
from motsrpp.model.validation import check_node_count

_FIRST_TIMESTAMP, _LAST_TIMESTAMP = 10**9, 2**32 - 2  # smaller times count from the start of the day
_FOR_LISTS = (
    "end",
    "carry",
    "column",
    "where",
    "max_age",
    "distances",
    "durations",
    "xy_unit",
    "service_unit",
)


def vroom_instance(name: str, title: str, problem: Record, options: DayOptions) -> Instance:
    """The instance of `problem`, from the file `name`, under the flags that a benchmark can take."""
    if given := [f"--{flag.replace('_', '-')}" for flag in _FOR_LISTS if getattr(options, flag)]:
        raise InputError(f"{name} is a VROOM problem, which says that itself; drop {' and '.join(given)}")
    with located(name):
        instance = _Reader(name, checked(problem, "problem"), options).instance(title)
    return apply_rules(instance, replace(options, start=instance.start))


class _Reader:
    def __init__(self, name: str, problem: Record, options: DayOptions) -> None:
        self._name, self._problem, self._options = name, problem, options
        self._jobs, self._vehicles = (
            self._records(key, kind) for key, kind in (("jobs", "job"), ("vehicles", "vehicle"))
        )
        if not self._jobs:
            raise NoPlanError(f"{name}: no jobs to plan")
        if not 1 <= len(self._vehicles) <= MAX_TECHNICIANS:
            raise InputError(f"it has {len(self._vehicles):,} vehicles; give 1 to {MAX_TECHNICIANS:,}")
        self._matrices = self._profile()
        places = [
            *(("location", job) for job in self._jobs),
            *((k, v) for v in self._vehicles for k in ("start", "end")),
        ]
        self._geographic = not self._matrices or all(
            key in one for key, one in places if f"{key}_index" in one
        )
        self._index_of: dict[str, int] = {}  # by the id of a site, its row in the matrices
        self._midnight = self._first_midnight()

    def instance(self, title: str) -> Instance:
        if any(amount(job, "pickup") for job in self._jobs) and any(_delivery(job) for job in self._jobs):
            raise InputError(
                '"pickup" beside "delivery" has no rule here, as a load only grows or shrinks; keep one'
            )
        customers = tuple(map(self._site, self._jobs))
        team = tuple(map(self._technician, self._vehicles))
        start = self._options.start
        if start is None and (
            any(site.spans[0].latest is not None for site in customers)
            or any(one.start is not None or one.rest for one in team)
        ):
            start = min(one.start or 0 for one in team)
        is_open = any(one.end is None for one in team)
        team = tuple(self._at_work(one, start, is_open) for one in team)
        bases = [site for one in team for site in (one.depot, one.end) if site]
        travel = self._travel([bases[0], *customers, *bases])
        self._warn_of_setups(customers)
        depot = Site(DEPOT, bases[0].at)
        return Instance(
            title,
            depot,
            customers,
            travel,
            geographic=self._geographic,
            open=is_open,
            start=start,
            technicians=team,
        )

    def _records(self, key: str, kind: str) -> list[Record]:
        values, records = field(self._problem, key, list, []), []
        check_node_count(len(values))
        for count, value in enumerate(values, 1):
            with located(f"{kind} {quoted(value.get('id', count) if isinstance(value, dict) else count)}"):
                records.append(checked(value, kind))
                field(records[-1], "id", (int, str))
        return records

    def _profile(self) -> Record:
        profiles = {field(vehicle, "profile", str, "car") for vehicle in self._vehicles}
        if len(profiles) > 1:
            raise InputError(
                f'"profile" differs ({listed(sorted(profiles))}), but all travel alike here; keep one'
            )
        if "matrix" in self._problem:
            return {"durations": self._problem["matrix"]}
        matrices, profile = field(self._problem, "matrices", dict, {}), profiles.pop()
        if matrices and profile not in matrices:
            raise InputError(f'"matrices" has none for the profile {quoted(profile)}; add them')
        if (
            not matrices
            and profile not in ("car", "driving-car", "driving", "auto")
            and self._options.speed is None
        ):
            self._options.warn(
                f"{self._name}: the profile {quoted(profile)} is driven at {SPEED:g} km/h; "
                "give its own, as in --speed 15"
            )
        with located("matrices"):
            return checked(matrices.get(profile, {}), "matrices")

    def _first_midnight(self) -> float:
        """Timestamps count from the midnight before the first vehicle sets out."""
        spans = [one["time_window"] for one in self._vehicles if "time_window" in one]
        spans = spans or [span for job in self._jobs for span in field(job, "time_windows", list, [])]
        stamps = [
            first
            for span in spans
            if _FIRST_TIMESTAMP <= (first := window(span, "a time window")[0]) <= _LAST_TIMESTAMP
        ]
        if not stamps:
            return 0
        if not self._options.timezone:
            self._options.warn(
                f"{self._name}: its timestamps are shown in UTC; add your own zone, "
                "as in --timezone Europe/London"
            )
        local = datetime.datetime.fromtimestamp(min(stamps), zone_called(self._options.timezone or "UTC"))
        return min(stamps) - (local.hour * 3600 + local.minute * 60 + local.second)

    def _clock(self, value: object, key: str) -> tuple[float, float]:
        first, last = (whole(max(0, seconds - self._midnight) / 60) for seconds in window(value, key))
        return first, last

    def _place(self, record: Record, key: str, site_id: str) -> tuple[float, ...] | None:
        if key not in record and f"{key}_index" not in record:
            return None
        if self._matrices:
            self._index_of[site_id] = field(record, f"{key}_index", int)
        if not self._geographic:
            return ()
        lon, lat = pair(field(record, key, list), key)
        check_on_globe(lat, lon)
        return lat, lon

    def _site(self, job: Record) -> Site:
        """A job of higher priority is worth more than all those without one, as VROOM serves it first."""
        with located(f"job {quoted(job['id'])}"):
            if (at := self._place(job, "location", str(job["id"]))) is None:
                raise InputError('"location" is missing; give [lon, lat]')
            spans = [
                Window(*self._clock(span, "time_windows")) for span in field(job, "time_windows", list, [])
            ]
            service = whole((number(job, "service") + number(job, "setup")) / 60)
            worth = 1 if self._options.profit is None else self._options.profit
            return Site(
                job["id"],
                at,
                whole(worth * (1 + number(job, "priority") * len(self._jobs))),
                service if "service" in job else service or self._options.service or 0,
                extra={"description": field(job, "description", str)} if job.get("description") else {},
                demand=_delivery(job) or amount(job, "pickup") or 0,
                skills=skills(job),
                windows=merged(spans),
            )

    def _technician(self, vehicle: Record) -> Technician:
        name = str(vehicle["id"])
        with located(f"vehicle {quoted(vehicle['id'])}"):
            start, end = (self._place(vehicle, key, f"{name} {key}") for key in ("start", "end"))
            if start is None and (self._options.depot is None or self._matrices):
                raise InputError(
                    'a vehicle without a "start" has no rule here; give it one, or add --depot LAT,LON'
                )
            start = coordinates(self._options.depot or "", ("lat", "lon"), {}) if start is None else start
            hours = (
                self._clock(vehicle["time_window"], "time_window")
                if "time_window" in vehicle
                else (None, None)
            )
            costs = checked(vehicle.get("costs", {}), "costs")
            return Technician(
                name,
                Site(f"{name} start", start),
                None if end is None else Site(f"{name} end", end),
                hours[0],
                skills=skills(vehicle),
                finish=hours[1],
                rest=self._break(vehicle, hours[0] or 0, hours[1] or DAY),
                capacity=amount(vehicle, "capacity"),
                max_jobs=field(vehicle, "max_tasks", int, None),
                cost_per_km=number(costs, "per_km") or None,
                cost_per_day=number(costs, "fixed") or None,
            )

    def _break(self, vehicle: Record, start: float, finish: float) -> Break | None:
        breaks = [checked(one, "break") for one in field(vehicle, "breaks", list, [])]
        spans = [
            self._clock(span, "time_windows")
            for one in breaks
            for span in field(one, "time_windows", list, [])
        ]
        if max(len(breaks), len(spans)) > 1:
            raise InputError('several "breaks", or several windows for one, have no rule here; keep one')
        if not breaks:
            return None
        length = whole(number(breaks[0], "service") / 60)
        return Break(length, *(spans[0] if spans else (start, max(start, finish - length))))

    def _at_work(self, one: Technician, day_start: float | None, is_open: bool) -> Technician:
        """`one` from the day's start, and in the plainest form that says the same."""
        if one.depot and one.end and not is_open and self._spot(one.depot) == self._spot(one.end):
            one = replace(one, end=None)
        if one.start is None or one.finish is None:
            return one
        start = max(one.start, day_start or 0)
        if self._options.flexible_start or self._options.shift is not None:
            return replace(one, start=start, finish=max(start, one.finish))
        return replace(one, start=start, shift=max(0, one.finish - start), finish=None)

    def _spot(self, site: Site) -> object:
        return self._index_of.get(str(site.id), site.at)

    def _travel(self, nodes: list[Site]) -> Travel:
        if not self._matrices:
            return Travel("great-circle", detour=self._options.detour or DETOUR, speed=SPEED)
        if len(nodes) > MAX_MATRIX_NODES:
            raise InputError(f"the limit for a matrix is {MAX_MATRIX_NODES:,} places; use coordinates")
        rows = [self._index_of[str(site.id)] for site in nodes]
        durations, distances = self._matrix("durations", rows, 60), self._matrix("distances", rows, 1000)
        if distances is None and self._geographic:
            return Travel(
                "great-circle", detour=self._options.detour or DETOUR, durations=durations, source="VROOM"
            )
        speed = SPEED if durations is None else None
        return Travel(
            "matrix",
            speed=speed,
            distances=durations if distances is None else distances,
            durations=durations,
            source="VROOM",
        )

    def _matrix(self, key: str, rows: list[int], unit: float) -> Floats | None:
        if key not in self._matrices:
            return None
        try:
            matrix = np.array(self._matrices[key], dtype=np.float64)
        except (TypeError, ValueError):
            matrix = np.zeros(0)
        if matrix.ndim != 2 or min(rows) < 0 or max(rows) >= min(matrix.shape):
            raise InputError(
                f'"{key}" must be a square of numbers, with a row for each index in use; correct it'
            )
        return matrix[np.ix_(rows, rows)] / unit

    def _warn_of_setups(self, customers: tuple[Site, ...]) -> None:
        visits = Counter(map(self._spot, customers))
        shared = [
            site.id
            for site, job in zip(customers, self._jobs, strict=True)
            if job.get("setup") and visits[self._spot(site)] > 1
        ]
        if shared:
            self._options.warn(
                f'{self._name}: "setup" counts at each of {listed(shared)}, though they share a place'
            )


def _delivery(job: Record) -> float | None:
    return amount(job, "delivery") or amount(job, "amount")
