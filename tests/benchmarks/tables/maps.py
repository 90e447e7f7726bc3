"""Addresses and road times from a map file: how right they are, and what they cost on a larger map."""

import csv
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np

from motsrpp.model.travel import great_circle
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import Failure
from tests.benchmarks.table import Table
from tests.support import DATA

LIECHTENSTEIN = DATA / "osm" / "liechtenstein.osm.pbf"
WAYS = ("typo", "abbreviated", "number first", "flat", "no postcode", "accents", "no commas", "case")
SHARE = 0.4  # of the addresses that are changed in each way
PLACES = 500
# A child inherits its parent's peak of memory, so a small parent starts the command and reports on it.
_MEASURE = """import os, subprocess, sys
_, status, used = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(os.waitstatus_to_exitcode(status), used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)"""


def command(folder, name, *words):
    """The CPU seconds and the peak MiB of one command, whose map cache is in `folder`."""
    words = [sys.executable, "-c", _MEASURE, Path(sys.executable).with_name(name), *words]
    env = os.environ | {"XDG_CACHE_HOME": str(folder)}
    done = subprocess.run(words, env=env, capture_output=True, text=True, check=True)
    code, *used = done.stdout.split()
    if int(code) not in (0, name == "tsrpp-geocode"):
        raise Failure(f"{name} exited {code}: {done.stderr[-300:]}")
    return list(map(float, used))


def geocoded(folder, osm, texts):
    """Each text's (lat, lon), or NaN; and what the command used."""
    with open(folder / "list.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "address"), *enumerate(texts)])
    used = command(folder, "tsrpp-geocode", folder / "list.csv", "--osm", osm, "-o", folder / "placed.csv")
    with open(folder / "placed.csv", encoding="utf-8", newline="") as file:
        return np.array(
            [[float(row[axis] or "nan") for axis in ("lat", "lon")] for row in csv.DictReader(file)]
        ), used


def timed(folder, points, *flags):
    """The minutes between `points`, by id; and what tsrpp-roads used."""
    rows = (f"{number or 'depot'},{lat},{lon},1\n" for number, (lat, lon) in enumerate(points))
    (folder / "day.csv").write_text("id,lat,lon,profit\n" + "".join(rows))
    command(folder, "tsrpp-gen", folder / "day.csv", "-o", folder / "day")
    flags += ("--max-snap", "10000")  # some buildings are mountain huts
    used = command(folder, "tsrpp-roads", folder / "day", *flags, "-o", folder / "roads")
    return np.array(json.loads((folder / "roads").read_text())["travel"]["durations"]), used


def buildings(osm, count):
    import osmium

    ways = (
        osmium.FileProcessor(osm, osmium.osm.NODE | osmium.osm.WAY)
        .with_locations()
        .with_filter(osmium.filter.KeyFilter("building"))
    )
    corners = [
        (way.nodes[0].lat, way.nodes[0].lon) for way in ways if way.is_way() and way.nodes[0].location.valid()
    ]
    return random.Random(0).sample(corners, count)


def rewrite_and_find(folder, count):
    from rapidfuzz.distance import OSA

    from tests.benchmarks.addresses import invented, own_addresses, rewritten

    draw, (known, streets) = random.Random(0), own_addresses(LIECHTENSTEIN)
    known, found = draw.sample(known, count or len(known)), {}

    def some(ways):
        return [way for way in ways if draw.random() < SHARE]

    for name, ways in (
        ("as tagged", list),
        ("rewritten", lambda: some(WAYS)),
        ("each with a typo", lambda: ["typo", *some(WAYS)]),
    ):
        at, _ = geocoded(folder, LIECHTENSTEIN, [rewritten(address, ways(), draw) for address in known])
        off = 1000 * great_circle(at, np.array([address.at for address in known]))
        found[name] = [len(off), *(float(np.mean(test)) for test in (off <= 100, off > 500, np.isnan(off)))]
    made_up = list(invented(known, streets, draw))
    at, _ = geocoded(folder, LIECHTENSTEIN, [rewritten(address, some(WAYS[1:]), draw) for address in made_up])
    is_typo = np.array(
        [any(OSA.distance(one.street.lower(), real) == 1 for real in streets) for one in made_up]
    )
    groups = {"invented streets": ~is_typo, "invented, but one letter from a real street": is_typo}
    return {
        "own": found,
        "invented": {name: [int(g.sum()), int(np.isfinite(at[g, 0]).sum())] for name, g in groups.items()},
    }


def addresses(scope):
    job = Job(rewrite_and_find, {"count": 50 if scope.smallest else 0}, 25)

    def rows(results):
        for name, (count, near, far, missed) in results[job]["own"].items():
            yield [name, count, f"{near:.1%}", f"{far:.2%}", f"{missed:.1%}", near >= 0.97 and far < 0.005]
        for name, (count, placed) in results[job]["invented"].items():
            yield [name, count, "", f"{placed} placed", f"{count - placed}", placed == 0]

    note = (
        f"Liechtenstein's addresses that name a town. Each of these changes is made to {SHARE:.0%} of them: "
        f"{', '.join(WAYS)}. Targets: 97% within 100 m, under 0.5% over 500 m, and no invented street "
        "placed."
    )
    return Table(
        "Addresses", note, "addresses | count | within 100 m | over 500 m | not placed | result", [job], rows
    )


def beside_osrm(folder, region, profile, count):
    from tests.benchmarks.map_files import osrm_server

    osm = DATA / "osm" / f"{region}.osm.pbf"
    points = buildings(osm, count)
    ours, first = timed(folder, points, "--osm", osm, "--profile", profile)
    _, later = timed(folder, points, "--osm", osm, "--profile", profile)
    with osrm_server(folder, osm, profile) as url:
        theirs, _ = timed(folder, points, "--osrm", url)
    ratios = ours[theirs > 0] / theirs[theirs > 0]
    spread = np.percentile(ratios, [50, 5, 95]).tolist()
    return {
        "ratios": spread,
        "close": float(np.mean(abs(ratios - 1) <= 0.15)),
        "seconds": [first[0], later[0]],
    }


def osrm(scope):
    cases = [
        (region, profile) for profile in ("car", "bicycle", "foot") for region in ("liechtenstein", "monaco")
    ]
    count = 20 if scope.smallest else PLACES
    jobs = [Job(beside_osrm, {"region": r, "profile": p, "count": count}, 25) for r, p in scope.first(cases)]

    def rows(results):
        for job in jobs:
            found, (median, low, high) = results[job], results[job]["ratios"]
            met = abs(median - 1) <= 0.05 and found["close"] >= 0.9 and max(found["seconds"]) < 5
            cells = [f"{median:.3f}", f"{low:.2f} to {high:.2f}", f"{found['close']:.1%}"]
            seconds = (f"{value:.1f} s" for value in found["seconds"])
            yield [job.settings["region"].title(), job.settings["profile"], *cells, *seconds, met]

    note = (
        f"Our times over OSRM's, between {count} buildings, and the CPU time of tsrpp-roads --osm. "
        "Targets: the median within 5%, nine pairs in ten within 15%, and under 5 s. "
        "OSRM is fetched with pip."
    )
    header = "map | profile | median | 5th to 95th centile | within 15% | first run | later | result"
    return Table("Road times beside OSRM", note, header, jobs, rows)


def on_copies(folder, copies, count):
    from tests.benchmarks.addresses import own_addresses, rewritten
    from tests.benchmarks.map_files import renamed, shifted, write_copies

    osm, draw, used = folder / "copies.osm.pbf", random.Random(0), {}
    write_copies(LIECHTENSTEIN, osm, copies)
    texts = [
        rewritten(
            one._replace(town=renamed(one.town, n % copies)), ["no postcode", *draw.sample(WAYS, 2)], draw
        )
        for n, one in enumerate(draw.sample(own_addresses(LIECHTENSTEIN)[0], count))
    ]
    points = buildings(LIECHTENSTEIN, count)
    for run in ("first run", "later"):
        at, used[f"tsrpp-geocode, {run}"] = geocoded(folder, osm, texts)
        used[f"tsrpp-roads, {run}"] = timed(folder, points, "--osm", osm)[1]
    if np.isnan(at[:, 0]).mean() > 0.1:
        raise Failure("the addresses were not found on the copies")
    spread = [shifted(point, n % copies) for n, point in enumerate(points)]
    used["tsrpp-roads, later, places all over the map"] = timed(folder, spread, "--osm", osm)[1]
    cache = sum(path.stat().st_size for path in folder.rglob("*.sqlite"))
    return {"used": dict(sorted(used.items())), "bytes": [osm.stat().st_size, cache]}


def map_size(scope):
    count = 20 if scope.smallest else PLACES
    jobs = [
        Job(on_copies, {"copies": copies, "count": count}, 20 * copies) for copies in scope.first([1, 10])
    ]

    def rows(results):
        for name in results[jobs[0]]["used"]:
            yield [name, *("{:.1f} s, {:.0f} MiB".format(*results[job]["used"][name]) for job in jobs)]
        for index, name in enumerate(("the map file", "its cache")):
            yield [name, *(f"{results[job]['bytes'][index] / 1e6:.0f} MB" for job in jobs)]

    note = (
        f"CPU time and peak memory for {count} addresses or places, on copies of Liechtenstein side by side."
    )
    header = " | ".join(["run", *(f"{job.settings['copies']} × Liechtenstein" for job in jobs)])
    return Table("The size of the map", note, header, jobs, rows)


TABLES = {"addresses": addresses, "osrm": osrm, "map-size": map_size}
