"""Which stops a customer is tried next to."""

from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.search import Search

SHORT_ROUTE = 12  # up to here every stop is a partner: near places may not be on the route at all


@kernel
def find_partners(search: Search, route: Route, node: int, most: int) -> int:
    """Put the positions of the `most` nearest served customers in `search.partners`; say how many.

    Both ends are always among them: late stops delay few people, whatever their distance.
    """
    problem, partners = search.problem, search.partners
    if route.count <= SHORT_ROUTE:
        for position in range(route.count + 2):
            partners[position] = position
        return route.count + 2
    found = 0
    for slot in range(node * problem.reach, (node + 1) * problem.reach):
        position = route.position[problem.neighbours[slot]]
        partners[found] = position
        found += 0 < position <= route.count
        if found == most:
            break
    partners[found], partners[found + 1] = 0, route.count + 1
    return found + 2
