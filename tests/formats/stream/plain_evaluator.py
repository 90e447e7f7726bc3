"""The figures of a solution line, by docs/stream.md. It imports nothing from the package."""

import math
from datetime import date
from itertools import pairwise
from types import SimpleNamespace

RATES = ("cost_per_km", "cost_per_hour", "cost_per_day")


def meets(value, limit):
    return value <= limit + 1e-10 * abs(limit)


def equal(one, other):
    return abs(one - other) <= 1e-10 * max(abs(one), abs(other))


def great_circle(here, there, radius):
    (lat, lon), (lat2, lon2) = here, there
    haversine = (
        math.sin((lat2 - lat) / 2) ** 2 + math.cos(lat) * math.cos(lat2) * math.sin((lon2 - lon) / 2) ** 2
    )
    return 2 * radius * math.asin(math.sqrt(haversine))


def metric_distance(metric, *sites):
    if metric == "great-circle":
        return great_circle(
            *([math.radians(site[axis]) for axis in ("lat", "lon")] for site in sites), 6371.0088
        )
    points = [[site[axis] for axis in "xyz" if axis in site] for site in sites]
    if metric == "geo":
        angles = ([3.141592 / 180 * (int(x) + (x - int(x)) * 100 / 60) for x in point] for point in points)
        return math.floor(great_circle(*angles, 6378.388) + 1)
    gaps = [abs(one - other) for one, other in zip(*points, strict=True)]
    line = math.hypot(*gaps)
    return {
        "euclidean": line,
        "manhattan": sum(gaps),
        "maximum": max(gaps),
        "att": math.ceil(line / 10**0.5 - 1e-12),
    }[metric]


ROUNDINGS = {
    "none": float,
    "nearest": lambda length: math.floor(length + 0.5),
    "ceil": math.ceil,
    "floor1": lambda length: math.floor(length * 10 + 1e-9) / 10,
    "floor2": lambda length: math.floor(length * 100 + 1e-9) / 100,
}


def leg_between(instance, team, here, there):
    travel = instance["travel"]
    order = [instance["depot"], *instance["customers"], instance.get("end")]
    order += [one.get(key) for one in team for key in ("depot", "end")]
    row, column = ([id(site) for site in order if site].index(id(end)) for end in (here, there))
    if travel["metric"] == "matrix":
        distance = travel["distances"][row][column]
    else:
        length = metric_distance(travel["metric"], here, there) * travel.get("detour", 1)
        distance = ROUNDINGS[travel.get("rounding", "none")](length)
    time = (
        travel["durations"][row][column] if "durations" in travel else distance * 60 / travel.get("speed", 60)
    )
    variance = (
        travel["variances"][row][column] if "variances" in travel else (travel.get("cv", 0) * time) ** 2
    )
    return SimpleNamespace(site=there, distance=distance, time=time, variance=variance)


class Route:
    """One technician's day. Times count from the instance's start."""

    def __init__(self, instance, team, technician, jobs):
        self.rules = instance | instance.get("limits", {}) | technician
        self.zero, self.jobs = instance.get("start", 0), jobs
        self.dates = instance.get("dates", [None])
        self.date, self.name = technician.get("date", self.dates[0]), technician["name"]
        self.shift = self.rules.get("shift", math.inf)
        self.rest = self.rules.get("break")
        first = self.rules["depot"]
        last = self.rules.get("end", None if instance.get("open") else first)
        self.legs = [
            leg_between(instance, team, *ends) for ends in pairwise(filter(None, [first, *jobs, last]))
        ]
        self.day = self.with_break()

    def walk(self, begin, break_leg):
        day = SimpleNamespace(begin=begin, end=begin, late=0, latency=0, starts=[], is_break_late=False)
        for number, leg in enumerate(self.legs):
            ready = day.end + leg.time
            if number == break_leg:
                day.is_break_late = not meets(day.end, self.rest["latest"] - self.zero)
                ready = max(ready, day.end, self.rest["earliest"] - self.zero) + self.rest["length"]
            for window in leg.site.get("windows", [leg.site]):
                opens = max(window.get("earliest", 0) - self.zero, 0)
                start, closes = max(opens, ready), window.get("latest", math.inf) - self.zero
                if meets(start, closes):
                    break
            else:
                day.late += start - closes
            if number < len(self.jobs):
                day.latency += leg.site.get("urgency", 1) * (
                    start - opens + self.days_waited(leg.site) * 1440
                )
            day.starts.append(start)
            day.end = start + leg.site.get("service", 0) * self.rules.get("pace", 1)
        day.length = day.end - begin
        return day

    def days_waited(self, job):
        if "date" in job or not self.date:
            return 0
        return (date.fromisoformat(self.date) - date.fromisoformat(self.dates[0])).days

    def set_out(self, break_leg):
        day = self.walk(self.rules.get("start", 0) - self.zero, break_leg)
        if not self.rules.get("flexible_start") or self.rules.get("fixed_start"):
            return day
        begin = day.starts[0] - self.legs[0].time
        if break_leg == 0:
            begin = min(begin - self.rest["length"], self.rest["latest"] - self.zero)
        day = self.walk(begin, break_leg)
        for _ in range(16):
            if meets(day.length, self.shift):
                break
            later = self.walk(day.begin + day.length - self.shift, break_leg)
            if equal(later.length, day.length) or later.late or later.is_break_late:
                break
            day = later
        return day

    def with_break(self):
        day, latest = self.set_out(None), self.rest and self.rest["latest"] - self.zero
        if not self.rest or not meets(day.begin, latest) or meets(day.end, latest):
            return day
        best = self.set_out(0)
        for other in map(self.set_out, range(1, len(self.legs))):
            if other.is_break_late:
                break
            values = (
                (d.late, not meets(d.length, self.shift), d.end, d.length, d.latency) for d in (other, best)
            )
            if next((new < old for new, old in zip(*values, strict=True) if not equal(new, old)), False):
                best = other
        return best

    def may_serve(self, job):
        is_on_time = "due" not in job or job["due"] < self.dates[0] or self.date <= job["due"]
        return (
            set(job.get("skills", [])) <= set(self.rules.get("skills", []))
            and self.name in job.get("technicians", [self.name])
            and job.get("date", self.date) == self.date
            and is_on_time
        )

    def is_feasible(self):
        return (
            not self.day.late
            and meets(self.day.length, self.shift)
            and meets(self.day.end, self.rules.get("finish", math.inf) - self.zero)
            and len(self.jobs) <= self.rules.get("jobs", math.inf)
            and meets(sum(job.get("demand", 0) for job in self.jobs), self.rules.get("capacity", math.inf))
            and all(map(self.may_serve, self.jobs))
        )

    def cost(self):
        return sum(leg.distance for leg in self.legs)

    def expense(self):
        amounts = (self.cost(), self.day.length / 60, 1)
        return sum(self.rules.get(rate, 0) * amount for rate, amount in zip(RATES, amounts, strict=True))

    def variance(self):
        return sum(leg.variance * (len(self.jobs) - number) ** 2 for number, leg in enumerate(self.legs))

    def kept(self):
        return sum(
            (told["technician"], told.get("date", self.date)) == (self.name, self.date)
            and abs(start + self.zero - told["start"]) <= self.rules.get("tolerance", 30) + 1e-9
            for job, start in zip(self.jobs, self.day.starts, strict=False)
            if (told := job.get("issued"))
        )


def routes_of(instance, solution):
    team = instance.get("technicians", 1)
    team = [{"name": str(number + 1)} for number in range(team)] if isinstance(team, int) else team
    jobs = {job["id"]: job for job in instance["customers"]}
    for number, ids in enumerate(solution["routes"]):
        name = solution["technicians"][number] if "technicians" in solution else team[number]["name"]
        day = solution["dates"][number] if "dates" in solution else None
        (technician,) = (one for one in team if one["name"] == name and one.get("date", day) == day)
        yield Route(instance, team, technician, [jobs[job] for job in ids])


def evaluated(instance, solution):
    """Every figure of `solution`, and whether it is feasible."""
    routes = list(routes_of(instance, solution))
    served = [job for route in routes for job in route.jobs]
    cost, latency = sum(route.cost() for route in routes), sum(route.day.latency for route in routes)
    profit = sum(job.get("profit", 0) for job in served)
    missed = [job["id"] for job in instance["customers"] if job.get("required") and job not in served]
    figures = {
        "cost": cost,
        "latency": latency,
        "profit": profit,
        "duration": max((route.day.length for route in routes), default=0),
        "served": len(served),
        "vehicles": len(routes),
        "revenue": profit - latency,
        "net": profit - sum(route.expense() for route in routes),
        "changes": sum("issued" in job for job in instance["customers"])
        - sum(route.kept() for route in routes),
        "risk": latency + instance.get("gamma", 0) * math.sqrt(sum(route.variance() for route in routes)),
        "missed": missed,
    }
    is_feasible = (
        all(route.is_feasible() for route in routes)
        and meets(cost, instance.get("limits", {}).get("cost", math.inf))
        and (instance.get("best_effort") or not missed)
    )
    return figures, bool(is_feasible)
