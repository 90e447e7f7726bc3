"""The ten neighbourhoods of Dewilde et al. (2013), each scanned whole."""

from motsrpp.kernels.routes.moves import relocate_earlier, relocate_later, reverse, segment_of, splice, swap
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.search import Search
from motsrpp.papers.repairman.offers import Choice, offer, offer_additions, offer_drops
from motsrpp.papers.repairman.revenue import sole_route
from motsrpp.papers.repairman.tabu_memory import SEGMENT_LIST, SELECTION_LIST, STOP_LIST

NEIGHBOURHOODS = 10
REMOVE_INSERT, SWAP_ADJACENT, MOVE_DOWN, MOVE_UP, SWAP, TWO_OPT = range(6)
DELETION, INSERTION, REPLACEMENT, OR_OPT = range(6, NEIGHBOURHOODS)


@inlined
def list_of(neighbourhood: int) -> int:
    """The tabu list that takes its moves."""
    if neighbourhood in (TWO_OPT, OR_OPT):
        return SEGMENT_LIST
    return STOP_LIST if neighbourhood < TWO_OPT else SELECTION_LIST


@kernel
def offer_neighbourhood(search: Search, choice: Choice, neighbourhood: int, span: int) -> None:
    """Offer each move that has at most `span` stops between its two ends."""
    if neighbourhood == REMOVE_INSERT:
        _offer_far_stops_last(search, choice)
    elif neighbourhood == SWAP_ADJACENT:
        _offer_pairs(search, choice, TWO_OPT, 1, 1)
    elif neighbourhood == MOVE_DOWN:
        _offer_pairs(search, choice, MOVE_DOWN, 2, span + 1)
    elif neighbourhood == MOVE_UP:
        _offer_pairs(search, choice, MOVE_UP, 2, span + 1)
    elif neighbourhood == SWAP:
        _offer_pairs(search, choice, SWAP, 2, span + 1)
    elif neighbourhood == TWO_OPT:
        _offer_pairs(search, choice, TWO_OPT, 3, span + 1)  # shorter ones are swaps
    elif neighbourhood == DELETION:
        offer_drops(search, choice)
    elif neighbourhood == OR_OPT:
        _offer_or_opt(search, choice, span + 1)
    else:
        _offer_unserved(search, choice, neighbourhood == REPLACEMENT)


@kernel
def _offer_far_stops_last(search: Search, choice: Choice) -> None:
    """For each stop, move the farther of the two beside it to the end."""
    route = sole_route(search)
    clock, count = route.clock, route.count
    for position in range(1, count):
        before, behind = clock[position] - clock[position - 1], clock[position + 1] - clock[position]
        far = position - 1 if position > 1 and before > behind else position + 1
        if far < count:
            offer(search, choice, relocate_later(segment_of(far, far, False), count))
            search.evaluations += 1


@inlined
def _offer_pairs(search: Search, choice: Choice, neighbourhood: int, nearest: int, farthest: int) -> None:
    """The move between each two positions that are from `nearest` to `farthest` apart."""
    count = sole_route(search).count
    for early in range(1, count - nearest + 1):
        first, last = early + nearest, min(count, early + farthest)
        for late in range(first, last + 1):
            if neighbourhood == MOVE_DOWN:
                move = relocate_later(segment_of(early, early, False), late)
            elif neighbourhood == MOVE_UP:
                move = relocate_earlier(segment_of(late, late, False), early - 1)
            else:
                move = swap(early, late) if neighbourhood == SWAP else reverse(early, late)
            offer(search, choice, move)
        search.evaluations += max(0, last - first + 1)


@kernel
def _offer_or_opt(search: Search, choice: Choice, farthest: int) -> None:
    """Let a segment pass the one behind it, each of two stops or more. That covers both directions."""
    count = sole_route(search).count
    for low in range(1, count - 2):
        if search.halt.requested:
            return
        last = min(count, low + farthest)
        for high in range(low + 1, last - 1):
            for after in range(high + 2, last + 1):
                offer(search, choice, relocate_later(segment_of(low, high, False), after))
            search.evaluations += last - high - 1


@kernel
def _offer_unserved(search: Search, choice: Choice, replacing: bool) -> None:
    count = sole_route(search).count
    for customer in range(1, search.problem.size + 1):
        if is_served(search.plan, customer):
            continue
        if replacing:
            for position in range(1, count + 1):
                offer(search, choice, splice(position - 1, customer, position + 1))
            search.evaluations += count
        else:
            offer_additions(search, choice, customer)
