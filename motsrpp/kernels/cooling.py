"""The course of one annealing run, and the best plan that it meets."""

import math

from motsrpp.kernels.random_numbers import uniform
from motsrpp.kernels.routes.plan import figures_of, flatten, weighted
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.search import Search, work_done


class Cooling(Struct):
    first_temperature: float
    last_temperature: float
    work: int  # the task ends when this much is done
    fresh: bool  # the plan was made for another evaluator, so all of it deserves a look
    margin: float  # at the end, collect the neighbours that are worse by less than this many stops
    # The best plan met, where that is wanted: the most priority, then the least sum of figures times `merit`.
    keeps_best: bool
    merit: Floats
    best_priority: float
    best_value: float
    best: Ints
    best_length: int


@kernel
def tolerated_loss(search: Search, cooling: Cooling) -> float:
    """How much worse a plan is accepted in this round, in the unit of the temperatures."""
    progress = work_done(search) / cooling.work
    cooled = math.exp(progress * math.log(cooling.last_temperature / cooling.first_temperature))
    return -cooling.first_temperature * cooled * math.log(1.0 - uniform(search.rng))


@kernel
def keep_if_best(search: Search, cooling: Cooling) -> None:
    plan, route = search.plan, search.plan.routes[0]
    if cooling.keeps_best and plan.priority >= cooling.best_priority:
        value = weighted(cooling.merit, 0, figures_of(search.problem, plan))
        if plan.priority > cooling.best_priority or value < cooling.best_value:
            cooling.best_priority, cooling.best_value = plan.priority, value
            cooling.best_length = flatten(plan, route, route.node, route.count, cooling.best, 0)
