"""Random choices from a plan."""

import math

from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.search import Search


@kernel
def any_length(search: Search, most: int) -> int:
    """From 1 to `most`, every scale being as likely."""
    return min(most, int(math.exp(uniform(search.rng) * math.log(most + 1.0))))


@kernel
def any_route(search: Search) -> Route:
    """A route in use, as likely as it is long. Someone must be served."""
    plan = search.plan
    index, stop = 0, between(search.rng, 1, plan.served)
    while stop > plan.routes[index].count:
        index, stop = index + 1, stop - plan.routes[index].count
    return plan.routes[index]


@kernel
def any_rich_unserved(search: Search) -> int:
    """An unserved customer, the richer of two. Someone must be unserved."""
    one, other = _any_unserved(search), _any_unserved(search)
    return one if search.problem.profit[one] >= search.problem.profit[other] else other


@kernel
def _any_unserved(search: Search) -> int:
    while True:
        customer = between(search.rng, 1, search.problem.size)
        if not is_served(search.plan, customer):
            return customer
