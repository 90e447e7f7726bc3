"""Trying a move against the goal. Operators only say which moves; the rules are all applied here."""

import math

from motsrpp.kernels.routes.move_evaluation import (
    cost_after,
    timing_bound_after,
    total_after,
    variance_after,
    walked_timing_after,
)
from motsrpp.kernels.routes.moves import Move, count_after
from motsrpp.kernels.routes.plan import is_feasible
from motsrpp.kernels.routes.route import Route, cost_of
from motsrpp.kernels.routes.screening import admits, may_be_on_time
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.cost_evaluator import (
    burden,
    cost_score,
    load_score,
    profit_score,
    time_score,
    weighs_cost,
    weighs_time,
)
from motsrpp.kernels.scoring.local_archive import offer_move, offer_plan
from motsrpp.kernels.search import STOPS_PER_WORK, Search, make, make_between, restore, rewrite_both

NOISE = 1e-11  # a gain below this share of the score is rounding, and could make a descent circle


@kernel
def focus(search: Search, route: Route) -> None:
    """Prepare to try moves within `route`. Any move that is made ends the focus."""
    problem, plan, goal = search.problem, search.plan, search.goal
    search.others_cost = plan.cost - cost_of(route)
    search.others_profit = plan.profit - route.profit[route.count]
    earned = profit_score(goal, plan.profit)
    search.cargo_score = earned + load_score(goal, problem, route.load[route.count])
    spent = cost_score(goal, problem, plan.cost) + burden(goal, problem, route)
    search.bar = _bar(search, spent + earned, spent + abs(earned) + goal.shortfall_price * plan.profit)


@inlined
def try_order(search: Search, route: Route, move: Move) -> bool:
    """Make a move that keeps the same customers, if it improves."""
    score = _appraise(search, route, move, search.cargo_score, search.bar)
    return score < search.bar and _take(search, route, move)


@inlined
def try_selection(search: Search, route: Route, move: Move) -> bool:
    """Make a move that changes who is served, if it improves."""
    return appraise_selection(search, route, move, search.bar) < search.bar and _take(search, route, move)


@inlined
def appraise_selection(search: Search, route: Route, move: Move, bar: float) -> float:
    """The score after a move that changes who is served, if it is below `bar`; else a number that is not."""
    problem, goal = search.problem, search.goal
    if route.duty[move.tail - 1] > route.duty[move.head] or not admits(problem, route, route, move):
        return math.inf
    profit = search.others_profit + total_after(route, route.profit, route.profit, problem.profit, move)
    cargo = profit_score(goal, profit) + _load_after(search, route, route, move)
    return _appraise(search, route, move, cargo, bar)


@inlined
def pair_bar(search: Search, one: Route, other: Route) -> float:
    """What a move between two routes must score below."""
    problem, goal = search.problem, search.goal
    present = cost_score(goal, problem, search.plan.cost) + burden(goal, problem, one)
    present += burden(goal, problem, other)
    return _bar(search, present, present)


@inlined
def try_between(search: Search, one: Route, move: Move, other: Route, counterpart: Move, bar: float) -> bool:
    """Make two moves that trade pieces between routes, if together they improve."""
    problem = search.problem
    search.evaluations += 1
    search.other_work += 1
    works, other_works = count_after(one, move) > 0, count_after(other, counterpart) > 0
    cost = search.plan.cost - cost_of(one) - cost_of(other)
    cost += cost_after(problem, one, other, move) if works else 0.0
    cost += cost_after(problem, other, one, counterpart) if other_works else 0.0
    total = cost_score(search.goal, problem, cost)
    total += _load_after(search, one, other, move) + _load_after(search, other, one, counterpart)
    if total >= bar or not may_trade(search, one, move, other, counterpart):
        return False
    total += _time_after(search, one, other, move, bar - total) if works else 0.0
    if total < bar and other_works:
        total += _time_after(search, other, one, counterpart, bar - total)
    return total < bar and _take_between(search, one, move, other, counterpart)


@inlined
def may_trade(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> bool:
    """Whether skills, the limit on jobs and the fleet allow a move between two routes."""
    working = (count_after(one, move) > 0) + (count_after(other, counterpart) > 0)
    if working > (one.count > 0) + (other.count > 0) and search.plan.used >= search.goal.fleet:
        return False
    return admits(search.problem, one, other, move) and admits(search.problem, other, one, counterpart)


@kernel
def force(search: Search, route: Route, move: Move) -> bool:
    """Make `move`, good or bad, unless it misses a window."""
    if not keeps_windows(search, route, route, move):
        return False
    make(search, route, move)
    return True


@kernel
def keeps_windows(search: Search, route: Route, source: Route, move: Move) -> bool:
    problem = search.problem
    return not problem.timed or walked_timing_after(problem, route, source, move).duration < math.inf


@inlined
def _bar(search: Search, present: float, scale: float) -> float:
    return present - NOISE * abs(scale) + search.slack


@inlined
def _appraise(search: Search, route: Route, move: Move, cargo: float, bar: float) -> float:
    """Cheap tests come first, and no part of the score but `cargo` can be negative."""
    search.evaluations += 1
    total = cargo
    if weighs_cost(search.goal):
        cost = search.others_cost + cost_after(search.problem, route, route, move)
        total += cost_score(search.goal, search.problem, cost)
    return total if total >= bar else total + _time_after(search, route, route, move, bar - total)


@inlined
def _load_after(search: Search, route: Route, source: Route, move: Move) -> float:
    problem = search.problem
    if not problem.loaded:
        return 0.0
    return load_score(search.goal, problem, total_after(route, route.load, source.load, problem.demand, move))


@inlined
def _time_after(search: Search, route: Route, source: Route, move: Move, room: float) -> float:
    """The score of the route's timing and variance, if it is below `room`; else a number that is not."""
    problem, goal = search.problem, search.goal
    if problem.timed:
        return _walked_time_after(search, route, source, move, room)
    if not weighs_time(goal):
        return 0.0
    timing = timing_bound_after(problem, route, source, move)
    total = time_score(goal, route, timing, timing.duration)
    if problem.uncertain and total < room:
        search.other_work += 2
        total += goal.variance_weight * variance_after(problem, route, source, move)
    return total


@kernel
def _walked_time_after(search: Search, route: Route, source: Route, move: Move, room: float) -> float:
    problem, goal = search.problem, search.goal
    search.other_work += 1
    if not may_be_on_time(problem, route, source, move):
        return math.inf
    bound = timing_bound_after(problem, route, source, move)
    busy = bound.duration - (route.start[move.head] - route.begin - route.clock[move.head])
    if time_score(goal, route, bound, busy) >= room:
        return math.inf
    search.other_work += 4 + 2 * route.count // STOPS_PER_WORK
    timing = walked_timing_after(problem, route, source, move)
    if timing.duration == math.inf:
        return math.inf
    total = time_score(goal, route, timing, busy)
    if problem.uncertain and total < room:
        total += goal.variance_weight * variance_after(problem, route, source, move)
    return total


@kernel
def _take(search: Search, route: Route, move: Move) -> bool:
    if search.slack > 0:
        search.other_work += 8
        offer_move(search.catch, search.problem, search.plan, route, move)
        return False
    make(search, route, move)
    return True


@kernel
def _take_between(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> bool:
    if search.slack == 0:
        make_between(search, one, move, other, counterpart)
        return True
    rewrite_both(search, one, move, other, counterpart)
    search.other_work += search.plan.size
    if is_feasible(search.problem, search.plan):
        offer_plan(search.catch, search.problem, search.plan)
    restore(search, one)
    restore(search, other)
    return False
