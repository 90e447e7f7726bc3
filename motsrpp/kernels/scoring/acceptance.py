"""Trying a move against the cost evaluator. Operators only say which moves; all rules apply here."""

import math

from motsrpp.kernels.routes.move_evaluation import (
    cost_after,
    idling_before,
    retiming,
    timing_bound_after,
    total_after,
    variance_after,
    walked_timing_after,
)
from motsrpp.kernels.routes.moves import UNSERVED, Move, count_after
from motsrpp.kernels.routes.plan import is_feasible
from motsrpp.kernels.routes.route import PROFIT, VARIANCE, Route, cost_of
from motsrpp.kernels.routes.schedule import Timing
from motsrpp.kernels.routes.screening import admits, may_be_on_time
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.cost_evaluator import (
    cost_score,
    driving_score,
    load_score,
    penalised_cost,
    prize_score,
    time_score,
    weighs_cost,
)
from motsrpp.kernels.scoring.local_archive import offer_move, offer_plan
from motsrpp.kernels.search import Search, make, make_between, restore, rewrite_both, walk_work

NOISE = 1e-11  # a gain below this share of the score is rounding, and could make a descent circle


@kernel
def focus(search: Search, route: Route) -> None:
    """Prepare to try moves within `route`. Any move that is made ends the focus."""
    problem, plan, evaluator = search.problem, search.plan, search.evaluator
    search.others_cost = plan.cost - cost_of(route)
    search.others_profit = plan.profit - route.profit[route.count]
    earned = prize_score(evaluator, problem, plan.profit, plan.issued)
    search.prize_and_load = earned + load_score(evaluator, problem, route.vehicle, route.load[route.count])
    spent = cost_score(evaluator, problem, plan.cost) + penalised_cost(evaluator, problem, route)
    scale = spent + abs(earned) + (evaluator.weight[PROFIT] + evaluator.penalty[PROFIT]) * plan.profit
    search.threshold = _threshold(search, spent + earned, scale)


@inlined
def try_order(search: Search, route: Route, move: Move) -> bool:
    """Make a move that keeps the same customers, if it improves."""
    score = _appraise(search, route, move, search.prize_and_load, search.threshold)
    return score < search.threshold and _take(search, route, move)


@inlined
def try_selection(search: Search, route: Route, move: Move) -> bool:
    """Make a move that changes who is served, if it improves."""
    return appraise_selection(search, route, move, search.threshold) < search.threshold and _take(
        search, route, move
    )


@inlined
def appraise_selection(search: Search, route: Route, move: Move, threshold: float) -> float:
    """The score after a move that changes who is served, or any number that is not below `threshold`."""
    problem, evaluator = search.problem, search.evaluator
    if gives_up_priority(search, route, move) or not admits(problem, route, route, move):
        return math.inf
    profit = search.others_profit + total_after(route, route.profit, route.profit, problem.profit, move)
    issued = 0.0
    if problem.issued_count:
        issued = search.plan.issued - route.issued[route.count]
        issued += total_after(route, route.issued, route.issued, problem.issued, move)
    prize_and_load = prize_score(evaluator, problem, profit, issued) + _load_after(search, route, route, move)
    return _appraise(search, route, move, prize_and_load, threshold)


@inlined
def gives_up_priority(search: Search, route: Route, move: Move) -> bool:
    """Whether `move` drops a required or due job, and leaves the plan with fewer than the front has."""
    dropped = route.priority[move.tail - 1] - route.priority[move.head]
    if dropped == 0:
        return False
    added = search.problem.priority[move.first.low] if move.first.kind == UNSERVED else 0.0
    return added < dropped and search.plan.priority + added - dropped < search.archives.priority


@inlined
def pair_threshold(search: Search, one: Route, other: Route) -> float:
    """What a move between two routes must score below."""
    problem, evaluator = search.problem, search.evaluator
    present = cost_score(evaluator, problem, search.plan.cost) + penalised_cost(evaluator, problem, one)
    present += penalised_cost(evaluator, problem, other)
    return _threshold(search, present, present)


@inlined
def try_between(
    search: Search, one: Route, move: Move, other: Route, counterpart: Move, threshold: float
) -> bool:
    """Make two moves that exchange segments between routes, if together they improve."""
    problem, evaluator = search.problem, search.evaluator
    search.evaluations += 1
    search.other_work += 1
    works, other_works = count_after(one, move) > 0, count_after(other, counterpart) > 0
    cost = cost_after(problem, one, other, move) if works else 0.0
    other_cost = cost_after(problem, other, one, counterpart) if other_works else 0.0
    total = cost_score(
        evaluator, problem, search.plan.cost - cost_of(one) - cost_of(other) + cost + other_cost
    )
    total += driving_score(evaluator, problem, one.vehicle, cost) if works else 0.0
    total += driving_score(evaluator, problem, other.vehicle, other_cost) if other_works else 0.0
    total += _load_after(search, one, other, move) + _load_after(search, other, one, counterpart)
    if total >= threshold or not may_cross_exchange(search, one, move, other, counterpart):
        return False
    total += _time_after(search, one, other, move, threshold - total) if works else 0.0
    if total < threshold and other_works:
        total += _time_after(search, other, one, counterpart, threshold - total)
    return total < threshold and _take_between(search, one, move, other, counterpart)


@inlined
def may_cross_exchange(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> bool:
    """Whether the job × type table, the limit on jobs and the fleet allow a move between two routes."""
    working = (count_after(one, move) > 0) + (count_after(other, counterpart) > 0)
    if working > (one.count > 0) + (other.count > 0) and search.plan.used >= search.evaluator.fleet:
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
    return not problem.has_windows or walked_timing_after(problem, route, source, move).duration < math.inf


@inlined
def _threshold(search: Search, present: float, scale: float) -> float:
    return present - NOISE * abs(scale) + search.margin


@inlined
def _appraise(search: Search, route: Route, move: Move, prize_and_load: float, threshold: float) -> float:
    """Cheap tests come first, and no part of the score but `prize_and_load` can be negative."""
    search.evaluations += 1
    problem, evaluator, total = search.problem, search.evaluator, prize_and_load
    if (problem.has_rates or problem.has_windows) and count_after(route, move) == 0:
        return total + cost_score(evaluator, problem, search.others_cost)
    if weighs_cost(evaluator, problem):
        cost = cost_after(problem, route, route, move)
        total += cost_score(evaluator, problem, search.others_cost + cost)
        if problem.has_rates:
            total += driving_score(evaluator, problem, route.vehicle, cost)
    return total if total >= threshold else total + _time_after(search, route, route, move, threshold - total)


@inlined
def _load_after(search: Search, route: Route, source: Route, move: Move) -> float:
    problem = search.problem
    if not problem.has_capacity:
        return 0.0
    load = total_after(route, route.load, source.load, problem.demand, move)
    return load_score(search.evaluator, problem, route.vehicle, load)


@inlined
def _time_after(search: Search, route: Route, source: Route, move: Move, room: float) -> float:
    """The score of the route's timing and variance, if it is below `room`; else a number that is not."""
    problem, evaluator = search.problem, search.evaluator
    if problem.has_windows:
        return _walked_time_after(search, route, source, move, room)
    if not evaluator.timed:
        return 0.0
    timing = timing_bound_after(problem, route, source, move)
    total = time_score(evaluator, problem, route.vehicle, timing, timing.duration)
    if problem.has_variances and total < room:
        search.other_work += 2
        total += evaluator.weight[VARIANCE] * variance_after(problem, route, source, move)
    return total


@kernel
def _walked_time_after(search: Search, route: Route, source: Route, move: Move, room: float) -> float:
    problem, evaluator, vehicle = search.problem, search.evaluator, route.vehicle
    search.other_work += 1
    if not may_be_on_time(problem, route, source, move):
        return math.inf
    bound = timing_bound_after(problem, route, source, move)
    busy = bound.duration - idling_before(route, move.head)
    if vehicle.flexible or vehicle.pace != source.vehicle.pace:
        busy += retiming(problem, route, source, move)
        bound = Timing(0.0, busy, 0.0)
    if time_score(evaluator, problem, vehicle, bound, busy) >= room:
        return math.inf
    search.other_work += walk_work(route)
    timing = walked_timing_after(problem, route, source, move)
    if timing.duration == math.inf:
        return math.inf
    total = time_score(evaluator, problem, vehicle, timing, busy)
    if problem.has_variances and total < room:
        total += evaluator.weight[VARIANCE] * variance_after(problem, route, source, move)
    return total


@kernel
def _take(search: Search, route: Route, move: Move) -> bool:
    if search.margin > 0:
        search.other_work += 8
        offer_move(search.archives, search.problem, search.plan, route, move)
        return False
    make(search, route, move)
    return True


@kernel
def _take_between(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> bool:
    if search.margin == 0:
        make_between(search, one, move, other, counterpart)
        return True
    rewrite_both(search, one, move, other, counterpart)
    search.other_work += search.plan.size
    if is_feasible(search.problem, search.plan):
        offer_plan(search.archives, search.problem, search.plan)
    restore(search, one)
    restore(search, other)
    return False
