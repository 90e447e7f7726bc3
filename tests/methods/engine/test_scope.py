"""Every method, bound and proof refuses the features that it does not declare."""

from dataclasses import fields, replace
from functools import partial

import pytest

import motsrpp
from motsrpp import Instance, Site, Technician, Travel
from motsrpp.errors import InputError
from motsrpp.methods.default import infeasibility
from motsrpp.methods.engine import encoding
from motsrpp.methods.engine.scope import OPEN_VRP, OPEN_VRP_FEATURES
from motsrpp.methods.exact import forest, models, subsets
from motsrpp.model.features import Feature
from motsrpp.model.site import Issued, Window
from motsrpp.model.team import Break, numbered_team
from motsrpp.papers.bruni import regret
from tests.rules_support import MONDAY
from tests.solver_support import with_jobs
from tests.support import random_instance

TUESDAY = MONDAY.replace(day=2)


def day(**changes):
    return lambda instance: replace(instance, **changes)


def jobs(dates=(), **changes):
    return lambda instance: with_jobs(replace(instance, dates=dates), lambda *_: changes)


def person(**changes):
    return day(technicians=(Technician("1", **changes),))


# How to turn on each feature, with no other unless it must.
SWITCHES = {
    Feature.TEAM: day(technicians=numbered_team(2)),
    Feature.UNLIKE_TECHNICIANS: day(technicians=(Technician("1"), Technician("2", Site("home", (1, 1))))),
    Feature.LATE_START: person(start=5),
    Feature.REQUIRED: jobs(required=True),
    Feature.WINDOWS: jobs(latest=900),
    Feature.BREAK: day(rest=Break(5, 10, 200)),
    Feature.SHIFT: day(shift=900),
    Feature.COST_LIMIT: day(max_cost=900),
    Feature.CAPACITY: person(capacity=9),
    Feature.JOB_LIMIT: person(max_jobs=3),
    Feature.SKILLS: jobs(skills=("gas",)),
    Feature.SEVERAL_WINDOWS: jobs(windows=(Window(0, 50), Window(60, 900))),
    Feature.FINISH: day(finish=900),
    Feature.FLEXIBLE_START: day(flexible_start=True),
    Feature.PACE: person(pace=0.5),
    Feature.URGENCY: jobs(urgency=0.5),
    Feature.PINS: jobs(technicians=("1",)),
    Feature.SEVERAL_DAYS: day(dates=(MONDAY, TUESDAY), technicians=(Technician("1", date=TUESDAY),)),
    Feature.JOB_DATES: jobs((MONDAY,), date=MONDAY),
    Feature.DUE: jobs((MONDAY,), due=MONDAY),
    Feature.RATES: person(cost_per_day=3),
    Feature.BEST_EFFORT: day(best_effort=True),
    Feature.ISSUED: jobs(issued=Issued("1", 30)),
}
DEFAULT, REVENUE, RISK = ("cost", "latency", "profit"), ("revenue",), ("risk", "profit")
METHODS = {
    **{
        name: (getattr(motsrpp, name), REVENUE, ())
        for name in ("ratio_insertion", "ratio_greedy", "tabu", "idls")
    },
    **{name: (getattr(motsrpp, name), RISK, regret.FEATURES) for name in ("regret_insertion", "moils")},
    **{name: (getattr(motsrpp, name), OPEN_VRP, OPEN_VRP_FEATURES) for name in ("sweep", "gvns", "evolve")},
    "evolve by keys": (motsrpp.evolve, DEFAULT, ()),
    "forest": (motsrpp.forest_bound, REVENUE, forest.FEATURES),
    "dp": (partial(motsrpp.exact, method="dp"), DEFAULT, subsets.FEATURES),
    "position": (partial(motsrpp.exact, method="position"), REVENUE, models.ROUTE_FEATURES - {Feature.TEAM}),
    "layered": (partial(motsrpp.exact, method="layered"), REVENUE, models.ROUTE_FEATURES),
}
GENERAL = (motsrpp.construct, motsrpp.search, motsrpp.paper_vnd, partial(motsrpp.exact, method="enumerate"))


def plain(objectives=DEFAULT):
    return random_instance(0, 4, objectives=objectives, gamma=1, travel=Travel(cv=0.1))


@pytest.mark.parametrize("feature", Feature)
def test_each_feature_is_seen(feature):
    assert feature in SWITCHES[feature](plain()).features - plain().features


@pytest.mark.parametrize("name", METHODS)
def test_a_method_refuses_what_it_does_not_declare(name):
    method, objectives, declared = METHODS[name]
    for feature in set(Feature) - set(declared):
        with pytest.raises(InputError, match=r"does not handle|risk is not defined"):
            method(SWITCHES[feature](plain(objectives)))


@pytest.mark.parametrize("method", GENERAL)
def test_the_general_methods_would_refuse_a_rule_that_the_kernels_lack(method, monkeypatch):
    assert set(Feature) == encoding.FEATURES
    monkeypatch.setattr(encoding, "FEATURES", encoding.FEATURES - {Feature.PACE})
    with pytest.raises(InputError, match="does not handle a technician's pace"):
        method(SWITCHES[Feature.PACE](plain()))


def test_no_shortcut_is_called_a_proof_under_a_rule_that_it_does_not_declare():
    hopeless = jobs(required=True)(replace(plain(), max_cost=1))
    assert infeasibility.find_proof(hopeless)
    for feature in set(Feature) - infeasibility.SHORTCUT_FEATURES:
        assert infeasibility.find_proof(SWITCHES[feature](hopeless)) is None


def test_a_new_field_of_the_model_must_be_given_a_feature():
    """If this fails, add the rule to model/features.py and to SWITCHES, and then its field here."""
    known = {
        Site: "id at profit service earliest latest required extra demand skills windows urgency technicians "
        "date due issued",
        Technician: "name depot end start shift skills finish rest capacity max_jobs pace cost_per_km "
        "cost_per_hour cost_per_day date fixed_start",
        Instance: "name depot customers travel objectives geographic open end start shift max_cost rest "
        "set_aside technicians max_jobs capacity gamma flexible_start finish cost_per_km cost_per_hour "
        "cost_per_day best_effort dates tolerance history",
    }
    for kind, names in known.items():
        assert [field.name for field in fields(kind)] == names.split()
