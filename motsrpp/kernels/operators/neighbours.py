"""Which stops a customer is tried next to."""

from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.search import Search

SHORT_ROUTE = 12  # up to here every stop is a neighbour: near places may not be on the route at all


@kernel
def find_neighbour_positions(search: Search, route: Route, node: int, most: int) -> int:
    """Put the positions of the `most` nearest served customers in `search.neighbour_positions`; say how many.

    Both ends are always among them: late stops delay few people, whatever their distance.
    """
    problem, neighbour_positions = search.problem, search.neighbour_positions
    if route.count <= SHORT_ROUTE:
        for position in range(route.count + 2):
            neighbour_positions[position] = position
        return route.count + 2
    found = 0
    for slot in range(node * problem.neighbour_count, (node + 1) * problem.neighbour_count):
        position = route.position[problem.neighbours[slot]]
        neighbour_positions[found] = position
        found += 0 < position <= route.count
        if found == most:
            break
    neighbour_positions[found], neighbour_positions[found + 1] = 0, route.count + 1
    return found + 2
