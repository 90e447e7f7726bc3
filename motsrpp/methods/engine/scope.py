"""A method declares the problem that it solves, and refuses an instance that asks for more."""

from collections.abc import Collection

from motsrpp.errors import InputError, listed
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance

OTHERWISE = "or use the default method of tsrpp-vnd"
OPEN_VRP = ("vehicles", "cost", "duration")
OPEN_VRP_FEATURES = frozenset({Feature.TEAM, Feature.REQUIRED, Feature.CAPACITY})


def refusal(instance: Instance, supported: Collection[Feature]) -> str | None:
    """Words for the instance's features that are not `supported`, if it has any."""
    beyond = [feature for feature in Feature if feature in instance.features and feature not in supported]
    return f"does not handle {listed(beyond)}" if beyond else None


def check_features(instance: Instance, method: str, supported: Collection[Feature]) -> None:
    """Refuse `instance` unless all its features are `supported`."""
    if why := refusal(instance, supported):
        raise InputError(f"{instance.name}: {method} {why}; drop that, {OTHERWISE}")


def check_scope(
    instance: Instance,
    method: str,
    objectives: Collection[str],
    supported: Collection[Feature] = (),
    most: int | None = None,
) -> None:
    """Refuse all but just these `objectives`, the `supported` features, and at `most` so many customers."""
    if set(instance.objectives) != set(objectives):
        raise InputError(
            f"{instance.name}: {method} is for other objectives; "
            f"give tsrpp-gen --objectives {','.join(objectives)}, {OTHERWISE}"
        )
    check_features(instance, method, supported)
    if most is not None and instance.size > most:
        raise InputError(
            f"{instance.name}: {method} takes at most {most:,} customers, not {instance.size:,}; "
            f"give it fewer, {OTHERWISE}"
        )


def check_open_vrp(instance: Instance, method: str, most: int | None = None) -> None:
    """Refuse anything but an open vehicle routing problem: open routes, and every job required."""
    check_scope(instance, method, OPEN_VRP, OPEN_VRP_FEATURES, most)
    if instance.vehicle_types[0].last_node is not None or len(instance.required_nodes) < instance.size:
        raise InputError(
            f"{instance.name}: with these objectives, {method} needs open routes and every job required; "
            f"give tsrpp-gen --open --require-all and no end place, {OTHERWISE}"
        )
