"""The routes that the user types, and the verdict on them."""

import csv
from collections import Counter
from collections.abc import Sequence

from motsrpp.analysis.audit import beaten_by
from motsrpp.analysis.choice import plan_text
from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import Record
from motsrpp.formats.stream.blocks import is_bare
from motsrpp.formats.stream.solution_record import parse_route, solution_record
from motsrpp.formats.terminal.itinerary import itinerary
from motsrpp.formats.text import printable
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.instance import Instance, Route
from motsrpp.model.solution import Front, Solution
from motsrpp.model.units import technician_named


def typed_plan(instance: Instance, texts: Sequence[str]) -> tuple[list[Route], list[int]]:
    """The routes in `texts`, and whose they are. One without NAME= goes to the next free technician."""
    size = len(instance.technicians)
    if len(texts) > size:
        raise InputError(f"there are {len(texts)} routes; give one for each technician, at most {size}")
    typed = [_named(instance, text) for text in texts]
    named = Counter(who for who, _ in typed if who is not None)
    for who, count in named.items():
        if count > 1:
            raise InputError(f"{quoted(instance.technicians[who].name)} has {count} routes; give them one")
    free = (who for who in range(size) if who not in named)
    routes = {next(free) if who is None else who: typed_route(instance, ids) for who, ids in typed}
    for node, count in Counter(node for route in routes.values() for node in route.tolist()).items():
        if count > 1:
            raise InputError(f"id {quoted(instance.nodes[node].id)} is on {count} routes; visit it once")
    return [routes[who] for who in sorted(routes)], sorted(routes)


def _named(instance: Instance, text: str) -> tuple[int | None, str]:
    """Whose route `text` says it is, and its ids. Names and ids may hold an equals sign themselves."""
    text = text.strip()
    if names := [one.name for one in instance.technicians if text.startswith(f"{one.name}=")]:
        name = max(names, key=len)
        return technician_named(instance, name), text[len(name) + 1 :]
    first = text.partition(",")[0].strip()
    if "=" not in first or first.startswith('"') or first in instance.node_of:
        return None, text
    name, _, ids = text.partition("=")
    return technician_named(instance, name.strip()), ids


def typed_route(instance: Instance, text: str) -> Route:
    """The route in ids joined by commas. An id that holds a comma is in double quotes, as in CSV."""
    try:
        typed = next(csv.reader([text.strip()], skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(f"cannot read {quoted(text)}; give ids on one line, such as 5,9,2") from None
    known = {str(site.id): site.id for site in (instance.depot, *instance.customers)}
    ids = [known.get(word, known.get(word.strip(), word)) for word in typed]
    for job in instance.set_aside:
        if str(job.site.id) in typed:
            raise InputError(f"{quoted(job.site.id)} was set aside ({job.reason}); leave it out")
    return parse_route(instance, ids)


def verdict_record(front: Front, own: Evaluation, plans: dict[int, Solution]) -> Record:
    """The figures of `own`, the rules that it breaks, and which of the front's `plans` beats it."""
    instance = front.instance
    number = beaten_by(instance, own, plans)
    return {
        "instance": instance.name,
        "label": front.label,
        **_figures(instance, own.solution),
        "feasible": not own.violations,
        "violations": [violation._asdict() for violation in own.violations],
        "beaten": None if is_bare(front) else number is not None,
        "beaten_by": number and {"solution": number, **_figures(instance, plans[number])},
    }


def verdict_text(front: Front, own: Evaluation, plans: dict[int, Solution]) -> str:
    """The same for people, under the route's itinerary."""
    instance = front.instance
    objectives = ", ".join(instance.objectives)
    lines = (
        []
        if own.violations
        else [f"The {'plan' if own.solution.vehicles > 1 else 'route'} keeps every rule."]
    )
    if number := beaten_by(instance, own, plans):
        lines.append(f"The front beats it on {objectives}.")
        lines.append(f"Solution {number} has {plan_text(instance, plans[number])}.")
    elif is_bare(front):
        lines.append("There is no front to compare it with.")
    else:
        lines.append(f"No plan of the front beats it on {objectives}.")
    stops = itinerary(instance, own.solution, front.label, most_left_out=0)
    return stops + "\n" + "".join(f"{printable(line)}\n" for line in lines)


def _figures(instance: Instance, solution: Solution) -> Record:
    return {key: value for key, value in solution_record(instance, solution).items() if key != "type"}
