"""The handful of plans that are offered by name, and the one that a page opens on."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from motsrpp.analysis.choice import Request, choose, riches
from motsrpp.model.figures import profit_is_fixed
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front, Solution
from motsrpp.model.units import in_minutes

# Shares of the most profit. Without a floor, the shortest day would be one that does next to nothing.
NEARLY, MOSTLY = 0.95, 0.8
_TITLES = {  # on a working day, and for a benchmark
    "changes": ("fewest changes",) * 2,
    "net": ("most profit after costs", "most net"),
    "profit": ("most profit",) * 2,
    "revenue": ("most revenue",) * 2,
    "cost": ("least driving", "least cost"),
    "latency": ("least waiting", "least latency"),
    "risk": ("least risk",) * 2,
    "duration": ("shortest day", "least duration"),
    "vehicles": ("fewest routes", "fewest vehicles"),
}


class Choice(NamedTuple):
    """A plan by its number, what it is best in and on what terms, and the flags that pick it."""

    plan: int
    title: str
    terms: str
    flags: str


def named_choices(instance: Instance, plans: Sequence[Solution]) -> list[Choice]:
    """The choices among `plans`. A plan that is best in several ways is offered once, under all its names."""
    found: dict[int, list[tuple[Request, float]]] = {}
    for request, share in _requests(instance, plans) if len(plans) > 1 else ():
        found.setdefault(_number_of(instance, plans, request), []).append((request, share))
    return [_choice(instance, plan, ways) for plan, ways in found.items()]


def opening_preference(instance: Instance) -> str:
    """What the plan shown first is best in, as tsrpp-pick --best names it."""
    if instance.has_changes:
        return "changes"
    hours = (limit for vehicle in instance.vehicle_types for limit in (vehicle.shift, vehicle.finish))
    is_limited = any(limit is not None for limit in (instance.max_cost, *hours))
    if not is_limited or profit_is_fixed(instance):
        return "balanced"
    return riches(instance)


def opening_plan(instance: Instance, plans: Sequence[Solution]) -> int | None:
    """The number of the plan shown first, if there is any."""
    return _number_of(instance, plans, Request(best=opening_preference(instance))) if plans else None


def _number_of(instance: Instance, plans: Sequence[Solution], request: Request) -> int:
    return plans.index(choose(Front(instance, tuple(plans)), request))


def _requests(instance: Instance, plans: Sequence[Solution]) -> Iterator[tuple[Request, float]]:
    """Each request, with the share of the most profit that it keeps; 0 if it has no floor."""
    varies = len({plan.profit for plan in plans}) > 1
    wanted = {
        "changes": instance.has_changes,
        "profit": varies,
        "net": instance.has_rates,
        "revenue": "revenue" in instance.objectives,
    }
    yield from ((Request(best=name), 0) for name in wanted if wanted[name])
    most = max(plan.profit for plan in plans)
    usual = ("cost", "latency", "" if instance.duration_follows_cost else "duration")
    for name in ("cost", "latency", "risk", "duration", "vehicles"):
        if name in (*usual, *instance.objectives):
            share = (NEARLY if name == "cost" else MOSTLY) * varies
            floor = math.ceil(share * most) if most >= 100 else float(f"{share * most:.3g}")
            yield Request(best=name, min_profit=floor if varies else None), share


def _choice(instance: Instance, plan: int, ways: list[tuple[Request, float]]) -> Choice:
    request, share = ways[0]
    title, *others = (_TITLES[str(one.best)][not in_minutes(instance)] for one, _ in ways)
    terms = (
        [f"for at least {share:.0%} of the most profit{' to come' * bool(instance.history)}"] if share else []
    )
    terms += [f"also {', '.join(others)}"] if others else []
    floor = f"--min-profit {request.min_profit} " if share else ""
    return Choice(plan, title.capitalize(), "; ".join(terms), f"{floor}--best {request.best}")
