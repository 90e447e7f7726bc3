"""Fronts for the report's tests."""

import random
from dataclasses import replace

from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import SetAside, Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician, numbered_team
from motsrpp.report.picking import with_origins
from motsrpp.report.study import Block, gather
from tests.support import random_day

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
