"""A published method solves its paper's problem, and refuses an instance that asks for more."""

from collections.abc import Callable, Collection

from motsrpp.errors import InputError, listed
from motsrpp.model.instance import Instance

# Each rule by the words that name it in a message.
RULES: dict[str, Callable[[Instance], bool]] = {
    "a team": lambda instance: len(instance.technicians) > 1,
    "unlike technicians": lambda instance: len(set(instance.vehicle_types)) > 1,
    "a late start": lambda instance: any(vehicle.begin for vehicle in instance.vehicle_types),
    "required jobs": lambda instance: bool(instance.required_nodes),
    "time windows": lambda instance: instance.has_windows,
    "a break": lambda instance: instance.rest is not None,
    "a shift": lambda instance: any(vehicle.shift is not None for vehicle in instance.vehicle_types),
    "a cost limit": lambda instance: instance.max_cost is not None,
    "a capacity": lambda instance: instance.capacity is not None,
    "a limit on jobs": lambda instance: instance.max_jobs is not None,
    "skills": lambda instance: any(site.skills for site in instance.customers),
}
OTHERWISE = "or use the default method of tsrpp-vnd"


def check_scope(
    instance: Instance, method: str, objectives: Collection[str], rules: Collection[str] = ()
) -> None:
    """Refuse `instance` unless it has just these `objectives`, and of the RULES at most these."""
    if set(instance.objectives) != set(objectives):
        raise InputError(
            f"{instance.name}: {method} is for other objectives; "
            f"give tsrpp-gen --objectives {','.join(objectives)}, {OTHERWISE}"
        )
    if beyond := rules_beyond(instance, rules):
        raise InputError(
            f"{instance.name}: {method} does not handle {listed(beyond)}; drop that, {OTHERWISE}"
        )


def rules_beyond(instance: Instance, rules: Collection[str]) -> list[str]:
    """The instance's rules that are not among `rules`."""
    return [name for name, applies in RULES.items() if name not in rules and applies(instance)]
