"""Steps 1 and 2 of the tabu search of Dewilde et al. (2013): descend, and shake at a local optimum."""

import math

from motsrpp.kernels.routes.route import cost_of
from motsrpp.kernels.routes.sums import rewrite_route
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.dewilde.tabu_moves import NEIGHBOURHOODS, list_of, offer_neighbourhood
from motsrpp.papers.repairman.offers import Choice, chosen, make_chosen
from motsrpp.papers.repairman.revenue import Record, least_gain, remember, revenue_of, sole_route
from motsrpp.papers.repairman.tabu_memory import clear_lists, forbid_reverse

PROMISING_WITHIN = 0.05  # of the best revenue
MOST_MOVES_APART = 100  # that two promising routes need to be
SHAKE_LOSS = 10  # mean arrival times


class Tabu(Struct):
    choice: Choice
    source: int  # the neighbourhood of the chosen move
    best: Record
    span: int
    moves: int  # since the last promising route
    tolled_moves: int  # still to make
    # When to stop.
    idle: int  # moves since the best improved
    patience: int
    most_evaluations: int


@entry
def seek_optimum(search: Search, tabu: Tabu) -> bool:
    """Move on to a promising local optimum; without tabu lists, to the first. False if it must stop."""
    memory = tabu.choice.memory
    while tabu.idle < tabu.patience and search.evaluations < tabu.most_evaluations:
        if search.halt.requested:
            break
        memory.tolled = tabu.tolled_moves > 0
        if not _choose_move(search, tabu) and (not memory.active or _is_promising(search, tabu)):
            tabu.moves = 0
            return True
        _step(search, tabu)
    return False


@kernel
def _choose_move(search: Search, tabu: Tabu) -> bool:
    """Choose the best move of the first neighbourhood that improves; else the shake, and give False."""
    route, choice, memory = sole_route(search), tabu.choice, tabu.choice.memory
    value = revenue_of(route)
    if memory.tolled:
        rewrite_route(memory.tolls, memory.tolled_route, route.node, 0, route.count, True)
        value -= cost_of(memory.tolled_route)
    choice.threshold, choice.found = -math.inf, False
    choice.floor = value - SHAKE_LOSS * route.latency / route.count
    choice.aspiration = tabu.best.revenue + least_gain(route)
    for neighbourhood in range(NEIGHBOURHOODS):
        before = choice.threshold
        offer_neighbourhood(search, choice, neighbourhood, tabu.span)
        if choice.threshold > before:
            tabu.source = neighbourhood
        if choice.threshold > value + least_gain(route):
            return True
    return False


@kernel
def _is_promising(search: Search, tabu: Tabu) -> bool:
    route, best = sole_route(search), tabu.best.revenue
    is_new = tabu.tolled_moves == 0 and tabu.moves >= min(MOST_MOVES_APART, route.count)
    return is_new and revenue_of(route) >= best - PROMISING_WITHIN * abs(best)


@kernel
def _step(search: Search, tabu: Tabu) -> None:
    route, choice, memory = sole_route(search), tabu.choice, tabu.choice.memory
    if not choice.found:
        clear_lists(memory)  # only moves run the tenures down, so the search would be stuck
    else:
        if memory.active:
            forbid_reverse(memory, search.rng, route, chosen(choice), list_of(tabu.source))
        make_chosen(search, choice)
    tabu.moves, tabu.idle = tabu.moves + 1, tabu.idle + 1
    tabu.tolled_moves = max(0, tabu.tolled_moves - 1)
    if revenue_of(route) > choice.aspiration:
        remember(tabu.best, route)
        tabu.idle = 0
