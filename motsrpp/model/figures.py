"""Which figures an instance has, and which of them matter most when plans are compared."""

from collections.abc import Sequence

from motsrpp.errors import InputError, located
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Solution
from motsrpp.model.validation import check_risk_is_defined

_PRECEDENCE = ("net", "profit", "revenue", "changes", "risk", "vehicles", "latency", "cost", "duration")


def ranking(instance: Instance) -> tuple[str, ...]:
    """The figures that break ties, in turn. The objectives come first, so no winner is dominated."""
    objectives = sorted(instance.objectives, key=_PRECEDENCE.index)
    return tuple(dict.fromkeys((*objectives, "profit", "latency", "cost", "duration")))


def profit_is_fixed(instance: Instance) -> bool:
    """Whether every plan earns the same."""
    return all((site.required and not instance.best_effort) or not site.profit for site in instance.customers)


def with_risk(instance: Instance, solutions: Sequence[Solution]) -> list[Solution]:
    """`solutions`, recomputed where they state no risk. Refuses an instance that has none."""
    if instance.gamma is None or not instance.travel.is_uncertain:
        raise InputError(
            f"{instance.name} has no risk; give tsrpp-gen --objectives risk,profit with --cv or --variance"
        )
    with located(instance.name):
        check_risk_is_defined(instance)
    return [
        evaluate(instance, plan.routes, plan.technicians).solution if plan.risk is None else plan
        for plan in solutions
    ]
