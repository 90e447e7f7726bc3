"""Which preference chose a plan, and what another would have given."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from motsrpp.analysis.choice import COMMAND, Request, choose, riches
from motsrpp.analysis.whole_day import whole_day
from motsrpp.formats.terminal.itinerary import totals_text
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.solution import Front, Solution
from motsrpp.model.units import counted, rounded_text

_AIMS = {
    "profit": "the most profit",
    "net": "the most net profit",
    "revenue": "the most revenue",
    "cost": "the least travel",
    "latency": "the least waiting",
    "duration": "the shortest day",
    "risk": "the least risk",
    "vehicles": "the fewest technicians",
    "changes": "the fewest changes",
    "weights": "the best weighted sum",
}
_WORTH_SAVING = 0.05  # of the cost


def choice_lines(front: Front, request: Request, plan: Solution) -> Iterator[str]:
    """`plan` is what `request` chose from `front`."""
    instance = front.instance
    if len(front.solutions) == 1:
        earlier = [stage.get("best") for stage in front.stages[-1:] if stage.get("command") == COMMAND]
        if earlier and earlier[0] in (*_AIMS, "balanced"):
            yield f"Chosen earlier for {_aim(instance, str(earlier[0]))}."
        else:
            yield f"Chosen for {_aim(instance, request.preference(instance))}; it is the only plan."
        return
    yield _reason(front, request)
    if not instance.has_changes and request.preference(instance) != "net":
        yield from _thriftiest(front, request, plan)
    yield from _richest(front, request, plan)


def _aim(instance: Instance, preference: str) -> str:
    if preference != "balanced":
        return _AIMS[preference]
    *others, last = instance.objectives
    return f"a balance of {', '.join(others)} and {last}" if others else _AIMS[last]


def _reason(front: Front, request: Request) -> str:
    instance, weights = front.instance, request.weights
    preference = request.preference(instance)
    if weights is None:
        flag = f"--best {preference}" + ("" if request.best else ", the default")
    else:
        pairs = (
            weights.items()
            if isinstance(weights, Mapping)
            else zip(instance.objectives, weights, strict=True)
        )
        flag = "--weights " + ",".join(f"{name}={weight:g}" for name, weight in pairs)
    limits = [
        f"{one.figure} {one.relation} {rounded_text(instance, one.figure, one.limit)}"
        for one in request.bounds
    ]
    within = f", with {' and '.join(limits)}" if limits else ""
    plans = counted(len(front.solutions), "plan")
    return f"Chosen from {plans} for {_aim(instance, preference)} ({flag}){within}."


def _richest(front: Front, request: Request, plan: Solution) -> Iterator[str]:
    instance, figure = front.instance, riches(front.instance)
    richest = choose(front, Request(best=figure))
    if richest.figure(figure) > padded(plan.figure(figure)):
        is_barred = any(bound.missed_by(richest) for bound in request.bounds)
        whole = whole_day(instance, evaluate(instance, richest.routes, richest.technicians))
        yield (
            f"The richest plan (--best {figure}{', without the limits' * is_barred}) would serve "
            f"{whole.found.solution.served}: {totals_text(whole.instance, whole.found.solution)}."
        )


def _thriftiest(front: Front, request: Request, plan: Solution) -> Iterator[str]:
    """Ties in profit go to the least waiting, which may drive much further."""
    other = choose(front, replace(request, min_profit=plan.profit, best="cost", weights=None))
    if plan.profit and other.cost < (1 - _WORTH_SAVING) * plan.cost:
        yield (
            f"Another plan earns as much for cost {rounded_text(front.instance, 'cost', other.cost)} "
            f"(--min-profit {plan.profit} --best cost)."
        )
