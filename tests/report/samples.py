"""Fronts for the report's tests."""

import random
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import SetAside, Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician, numbered_team
from motsrpp.report.picking import with_origins
from motsrpp.report.study import Block, gather
from tests.replanning_support import plan_of
from tests.rules_support import MONDAY
from tests.support import random_day, succeed

HOSTILE = (
    "</script><script>alert(1)</script>",
    "<!--<script>",
    "\"'><img src=x onerror=alert(1)>",
    "=1+1 &amp; $title ]]>",
    "two\nlines \x1b[2J\u202e\uffff",
    "東京 مرحبا Ελλάδα",
)
TEAM = (
    *numbered_team(2),
    Technician("from home", depot=Site("home", (37.35, -6.05))),
    Technician("<b>late</b>", end=Site("garage", (37.42, -5.9)), start=650),
)


def studies_of(*blocks):
    fronts = [block if isinstance(block, Front) else Front(block) for block in blocks]
    return gather(Block(*placed) for placed in with_origins("-", fronts))


def front_of(instance, *plans, label="test"):
    """Each of `plans` is a list of routes."""
    return Front(instance, tuple(evaluate(instance, routes).solution for routes in plans), label)


def random_front(instance, count, seed=0, label="test"):
    """Random routes, whether or not they keep the rules or dominate each other."""
    rng, nodes = random.Random(seed), range(1, instance.size + 1)
    return front_of(instance, *([rng.sample(nodes, rng.choice(nodes))] for _ in range(count)), label=label)


def hostile_front(text):
    """A plan with `text` in every place that a user's text can be."""
    day = random_day(1, 3)
    jobs = [replace(job, id=f"{text}{n}", extra={text: text}) for n, job in enumerate(day.customers)]
    instance = replace(
        day,
        name=text,
        depot=replace(day.depot, id=text),
        customers=tuple(jobs),
        set_aside=(SetAside(Site(f"{text}!", day.depot.at), text),),
        travel=replace(day.travel, source=text),
    )
    return front_of(instance, [[1, 2]], label=text)


def small_week(**changes):
    """Two people on two days. A takes jobs 1 and 2 and then 3; B takes 4 on Monday and has Tuesday free."""
    tuesday, day = MONDAY + timedelta(1), random_day(0, 8, windows=0, end=None)
    rules = [
        {
            "windows": ((490, 500), (600, 700)),
            "extra": {"Address": "1 Example Road", "Phone": "0113 496 0001"},
        },
        {"urgency": 4, "earliest": 720, "latest": 800},
        {"due": MONDAY - timedelta(3)},
        {"extra": {"Address": "4 Sample Street"}},
        {"required": True, "earliest": 470, "latest": 480},
        {"due": MONDAY - timedelta(3)},
        {"due": tuesday},
        {"due": tuesday + timedelta(7)},
    ]
    closed = [SetAside(Site(f"X{n}", day.depot.at), why) for n, why in enumerate(("cancelled", "finished"))]
    options = {
        "customers": tuple(replace(job, **more) for job, more in zip(day.customers, rules, strict=True)),
        "technicians": tuple(Technician(name, date=date) for date in (MONDAY, tuesday) for name in "AB"),
        "dates": (MONDAY, tuesday),
        "best_effort": True,
        "shift": 600,
        "set_aside": (SetAside(Site("lost"), "no place"), *closed),
    }
    return plan_of(replace(day, **options | changes), {0: [1, 2], 1: [4], 2: [3]})


def pages_of(tab, folder):
    """The text of each printed page."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on the PATH")
    tab.pdf(path=folder / "printed.pdf", format="A4")
    return succeed("pdftotext -layout printed.pdf -", cwd=folder).split("\f")[:-1]


def choose(tab, plan, instance=1):
    """Open a plan, counted from 0, by its address."""
    # In one go: the page writes the address too, a moment after each choice.
    tab.evaluate(
        """address => new Promise(done => {
            history.replaceState(null, "", address);
            const totals = document.getElementById("totals");
            new MutationObserver(() => done()).observe(totals, { childList: true });
            dispatchEvent(new HashChangeEvent("hashchange"));
        })""",
        f"#{instance}-{plan + 1}",
    )
