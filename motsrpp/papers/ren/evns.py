"""The extended variable neighbourhood search of Ren et al. (2022), their Algorithm 3."""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import relocate_earlier, relocate_later, reverse, segment_of, swap
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.route import ABSENT
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.ren.k_exchange import Candidates, Chain, sample_exchanges
from motsrpp.papers.repairman.offers import (
    Choice,
    await_gain,
    make_chosen,
    offer,
    offer_additions,
    offer_drops,
)
from motsrpp.papers.repairman.revenue import revenue_of, sole_route

REORDERINGS = 4
SWAP, INSERT, TWO_OPT, OR_OPT, ADD, DROP = range(REORDERINGS + 2)


class Evns(Struct):
    choice: Choice
    candidates: Candidates
    chain: Chain
    order: Ints  # of the reorderings


@kernel
def descend_fully(search: Search, evns: Evns) -> None:
    route, order = sole_route(search), evns.order
    while True:
        before = revenue_of(route)
        _descend(search, evns, ADD)
        for turn in range(REORDERINGS):
            drawn = between(search.rng, turn, REORDERINGS - 1)
            order[turn], order[drawn] = order[drawn], order[turn]
            _descend(search, evns, order[turn])
            _descend(search, evns, DROP)
        sample_exchanges(search, evns.chain)
        _descend(search, evns, DROP)
        if revenue_of(route) <= before:
            return


@kernel
def _descend(search: Search, evns: Evns, neighbourhood: int) -> None:
    """Go round the rows of a neighbourhood, making the first gain in each, until a whole round has none."""
    choice, rows = evns.choice, sole_route(search).count + 1
    if neighbourhood >= ADD:
        rows = search.problem.size if neighbourhood == ADD else 1
    row = quiet_rows = 0
    await_gain(search, choice)
    while quiet_rows < rows and not search.halt.requested:
        _offer_row(search, evns, neighbourhood, row)
        row, quiet_rows = row + 1 if row + 1 < rows else 0, quiet_rows + 1
        if choice.found:
            make_chosen(search, choice)
            await_gain(search, choice)
            quiet_rows = 0


@kernel
def _offer_row(search: Search, evns: Evns, neighbourhood: int, row: int) -> None:
    """A row is a customer to add, all the drops, or a position to pair with its candidates."""
    if neighbourhood == ADD:
        if not is_served(search.plan, row + 1):
            offer_additions(search, evns.choice, row + 1)
    elif neighbourhood == DROP:
        offer_drops(search, evns.choice)
    elif neighbourhood == TWO_OPT:
        _offer_neighbours(search, evns, TWO_OPT, row, row)
    elif row == 0:
        return  # the depot stays
    elif neighbourhood == SWAP:
        _offer_neighbours(search, evns, SWAP, row, row)
    elif neighbourhood == INSERT:
        _offer_neighbours(search, evns, INSERT, row, row)
    else:
        for high in range(row + 1, min(row + 2, sole_route(search).count) + 1):
            _offer_neighbours(search, evns, OR_OPT, row, high)


@inlined
def _offer_neighbours(search: Search, evns: Evns, neighbourhood: int, low: int, high: int) -> None:
    """Pair the positions `low` to `high` with each served candidate of the first."""
    route, choice, width = sole_route(search), evns.choice, evns.candidates.width
    row, evaluated = route.node[low] * width, 0
    for slot in range(row, row + width):
        neighbour = route.position[evns.candidates.nodes[slot]]
        if neighbour == ABSENT or (neighbour == 0 and neighbourhood in (SWAP, OR_OPT)):
            continue
        early, late = min(low, neighbour), max(low, neighbour)
        if neighbourhood == SWAP:
            offer(search, choice, swap(early, late))
        elif neighbourhood == TWO_OPT:
            if late - early < 2 or late == route.count:
                continue
            offer(search, choice, reverse(early + 1, late))
        elif neighbour > high:
            offer(search, choice, relocate_later(segment_of(low, high, False), neighbour))
        elif neighbour < low - 1:
            offer(search, choice, relocate_earlier(segment_of(low, high, False), neighbour))
        else:
            continue
        evaluated += 1
    search.evaluations += evaluated
