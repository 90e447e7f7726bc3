"""What the tests share: the commands, seeded instances, brute force and the public data."""

import itertools
import os
import random
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import numpy as np
import orjson
import pytest

from motsrpp.formats.stream.blocks import write_block
from motsrpp.model.dominance import on_front
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Break
from motsrpp.model.travel import Travel

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public benchmarks are not in ../shared/data")


def shell(script, stdin="", env=None, cwd=None, timeout=300):
    """Run a shell script, with pipefail and with the installed commands on the PATH."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", script],
        input=stdin,
        capture_output=True,
        text=True,
        env={**os.environ, "PATH": path, **(env or {})},
        cwd=cwd,
        timeout=timeout,
    )


def succeed(script, stdin="", **options):
    """The stdout of a script that must exit 0 in silence."""
    done = shell(script, stdin, **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def refuse(script, stdin="", code=2, **options):
    """The one line on stderr of a script that must fail with `code` and write nothing."""
    done = shell(script, stdin, **options)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (code, "", 1), done.stderr
    return done.stderr


def records(text, kind=None):
    """The JSON lines of `text`, or those of one type."""
    found = [orjson.loads(line) for line in text.split("\n") if line]
    return [record for record in found if kind is None or record["type"] == kind]


def stream_of(*blocks):
    """The stream text of some fronts or instances."""

    file = BytesIO()
    for block in blocks:
        write_block(file, block if isinstance(block, Front) else Front(block))
    return file.getvalue().decode()


def worked_example(**changes):
    """The five nodes of Morante-González et al., section 2. A customer's id is its node number + 1."""
    places = [(49, 49, 23), (52, 64, 35), (20, 26, 56), (40, 30, 40)]
    customers = tuple(Site(number, (x, y), profit) for number, (x, y, profit) in enumerate(places, 2))
    return Instance("example", Site(1, (37, 52)), customers, **{"travel": Travel(), **changes})


def random_instance(seed, size, asymmetric=False, rounding="ceil", **changes):
    """Customers in a square; with `asymmetric`, a matrix that also breaks the triangle inequality."""
    rng = random.Random(seed)
    sites = [
        Site(node, (rng.randint(0, 100), rng.randint(0, 100)), rng.randint(1, 100))
        for node in range(size + 1)
    ]
    travel = Travel(rounding=rounding)
    if asymmetric:
        matrix = np.random.default_rng(seed).integers(1, 100, (size + 1, size + 1)).astype(float)
        np.fill_diagonal(matrix, 0)
        travel = Travel("matrix", distances=matrix)
    return Instance(f"random-{seed}", Site(0, sites[0].at), tuple(sites[1:]), **{"travel": travel, **changes})


def random_day(seed, size, windows=0.5, required=0.0, **changes):
    """A made-up day with service times, some windows, a break, a shift and an end place."""
    rng = random.Random(seed)

    def place():
        return (round(37.39 + rng.uniform(-0.08, 0.08), 5), round(-5.98 + rng.uniform(-0.1, 0.1), 5))

    def job(number):
        earliest = rng.randrange(480, 840, 30) if rng.random() < windows else None
        latest = earliest and earliest + rng.choice([60, 120, 180])
        profit, service = rng.randint(20, 200), rng.choice([20, 30, 45, 60, 90])
        return Site(f"J{number:03}", place(), profit, service, earliest, latest, rng.random() < required)

    rules = {
        "travel": Travel("great-circle", detour=1.3, speed=30),
        "start": 480,
        "shift": 420,
        "rest": Break(30, 690, 750),
        "end": Site("end", place()),
        **changes,
    }
    jobs = tuple(job(number) for number in range(1, size + 1))
    return Instance(f"day-{seed}", Site("depot", place()), jobs, geographic=True, **rules)


def all_plans(instance):
    """Every plan, as the routes of the working technicians and who they are."""
    nodes, team = range(1, instance.size + 1), range(len(instance.technicians))
    alike = len(set(instance.vehicle_types)) == 1
    for order in itertools.chain.from_iterable(itertools.permutations(nodes, size) for size in nodes):
        for cuts in itertools.combinations_with_replacement(range(len(order) + 1), len(team) - 1):
            routes = [order[low:high] for low, high in itertools.pairwise((0, *cuts, len(order)))]
            if not alike or routes == sorted(routes, reverse=True):  # swapping equals changes nothing
                yield [route for route in routes if route], [who for who in team if routes[who]]


def brute_force(instance):
    """The exact front, from the plain evaluator on every plan."""
    evaluations = (evaluate(instance, *plan) for plan in all_plans(instance))
    feasible = [found.solution for found in evaluations if not found.violations]
    return Front(instance, tuple(itertools.compress(feasible, on_front(instance, feasible))), "exact")
