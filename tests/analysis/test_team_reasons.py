import random
import re
from dataclasses import replace

import pytest

from motsrpp.analysis.unserved import left_out
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.support import worked_example
from tests.team_plans import evaluated, random_routes, team_day, with_job

RULES = {
    "capacity": "capacity",
    "jobs, over": "jobs",
    "window": "window",
    "shift": "shift",
    "cost is": "cost",
}


def feasible_costs(instance, routes, node, team):
    tries = [(who, place) for who in team for place in range(len(routes.get(who, [])) + 1)]
    found = [evaluated(instance, with_job(routes, who, place, node)) for who, place in tries]
    return [one.solution.cost for one in found if not one.violations]


@pytest.mark.parametrize("changes", [{}, {"rest": None, "max_cost": 70}, {"open": True, "capacity": 5}])
@pytest.mark.parametrize("seed", range(10))
def test_reasons_agree_with_trying_every_technician_and_place(seed, changes):
    instance = team_day(seed, **changes)
    routes = random_routes(instance, random.Random(seed))
    for site, reason, *_ in left_out(instance, evaluated(instance, routes).solution):
        node = instance.node_of[site.id]
        costs = feasible_costs(instance, routes, node, routes) or feasible_costs(
            instance, routes, node, range(3)
        )
        alone = feasible_costs(instance, {}, node, range(3))
        assert reason.startswith("fits" if costs else "no room" if alone else "impossible even alone")
        if named := re.search(r"with (\w+)(?: after (\w+))?", reason):
            who = instance.technician_of[named[1]]
            place = routes[who].index(instance.node_of[named[2]]) + 1 if named[2] else 0
            found = evaluated(instance, with_job(routes, who, place, node))
            assert ("who is idle" in reason) == (who not in routes)
            if costs:
                assert (found.violations, found.solution.cost) == ((), pytest.approx(min(costs)))
            else:
                (rule,) = [rule for words, rule in RULES.items() if words in reason]
                assert rule in [broken.rule for broken in found.violations]


def test_the_words_of_each_reason():
    instance = worked_example(travel=Travel(rounding="nearest"))
    team = (Technician("Ana", skills=("gas",)), Technician("Bo", shift=50, skills=("oil",)))

    def reason(limits=(), **needs):
        jobs = (*instance.customers[:3], replace(instance.customers[3], **needs))
        day = replace(instance, **{"customers": jobs, "technicians": team, **dict(limits)})
        return left_out(day, evaluated(day, {0: [1]}).solution)[-1].reason

    assert reason(skills=("ice",)) == "impossible even alone: no technician has the skill ice"
    assert (
        reason(skills=("gas", "oil")) == "impossible even alone: no technician has all of the skills gas, oil"
    )
    assert reason(skills=("oil",)) == "fits with Bo, who is idle, adding cost 44"
    assert reason({"capacity": 3}, demand=4) == (
        "impossible even alone: for Ana, the load is 4, over the capacity of 3"
    )
    assert reason({"max_jobs": 1}, skills=("gas",)) == (
        "no room: with Ana as the first stop, that makes 2 jobs, over the limit of 1"
    )
