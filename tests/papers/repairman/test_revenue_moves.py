"""The scans, tabu lists and chains of the methods for revenue, run as plain Python against plain lists."""

import itertools
import math
import random

import pytest

from motsrpp.kernels.routes.moves import apply, draft, drop, relocate_later, reverse, segment_of, splice, swap
from motsrpp.kernels.routes.sums import rewrite_route
from motsrpp.methods.engine.context import SolverContext
from motsrpp.papers.dewilde.tabu import Run
from motsrpp.papers.dewilde.tabu_moves import NEIGHBOURHOODS, REMOVE_INSERT, offer_neighbourhood
from motsrpp.papers.ren.evns import Evns
from motsrpp.papers.ren.idls import nearest_nodes, new_chain
from motsrpp.papers.ren.idls_kernel import Idls, perturb
from motsrpp.papers.ren.k_exchange import adopt_chain, begin_chain, latency_along, link, target_of
from motsrpp.papers.repairman.common import new_choice, stops_of
from motsrpp.papers.repairman.offers import chosen
from motsrpp.papers.repairman.tabu_memory import (
    SEGMENT_LIST,
    SELECTION_LIST,
    STOP_LIST,
    clear_lists,
    forbid_reverse,
    is_tabu,
    toll_after,
)
from tests.revenue_support import REVENUE_KINDS, repairman, revenue, tabu_neighbourhoods
from tests.solver_support import workspace_with

STOPS = [4, 9, 2, 7, 11, 1, 6, 3]

pytestmark = pytest.mark.filterwarnings("ignore:overflow")  # the dice, when they run uncompiled


def at_stops(kind="symmetric", seed=0):
    workspace = workspace_with(repairman(kind, seed, 11), [STOPS])
    return workspace, workspace.plan.routes[0]


def tabu_run(workspace):
    return Run(SolverContext(workspace.instance, threads=1), workspace, patience=1, span=1)


@pytest.mark.parametrize("span", [2, 200])
@pytest.mark.parametrize("kind", REVENUE_KINDS)
def test_each_neighbourhood_has_its_moves_and_chooses_the_best(kind, span):
    workspace, route = at_stops(kind)
    instance, search = workspace.instance, workspace.search
    expected = tabu_neighbourhoods(instance, STOPS, span)
    for neighbourhood, routes in zip(range(REMOVE_INSERT + 1, NEIGHBOURHOODS), expected, strict=True):
        choice = new_choice()
        choice.threshold, search.evaluations = -math.inf, 0
        offer_neighbourhood(search, choice, neighbourhood, span)
        count = draft(route, route, chosen(choice), 0)
        picked = route.draft[1 : count + 1].tolist()
        assert search.evaluations == len(routes)
        assert picked in routes
        assert choice.threshold == pytest.approx(revenue(instance, picked))
        assert choice.threshold == pytest.approx(max(revenue(instance, stops) for stops in routes))


def test_remove_insert_sends_the_farther_neighbour_of_a_stop_to_the_end():
    workspace, _ = at_stops()
    instance, choice = workspace.instance, new_choice()
    far = {STOPS[1]} | {
        max(behind, before, key=lambda other: instance.distance(stop, other))
        for before, stop, behind in zip(STOPS, STOPS[1:], STOPS[2:], strict=False)
    }
    routes = [[*(stop for stop in STOPS if stop != moved), moved] for moved in far - {STOPS[-1]}]
    choice.threshold = -math.inf
    offer_neighbourhood(workspace.search, choice, REMOVE_INSERT, 200)
    assert choice.threshold == max(revenue(instance, stops) for stops in routes)


@pytest.mark.parametrize(
    ("move", "undoing"),
    [
        (swap(2, 6), swap(2, 6)),
        (swap(3, 4), reverse(3, 4)),
        (reverse(2, 8), reverse(2, 8)),
        (relocate_later(segment_of(1, 2, False), 5), relocate_later(segment_of(1, 3, False), 5)),
        (drop(3, 3), splice(2, STOPS[2], 3)),
        (splice(2, 5, 3), drop(3, 3)),
        (splice(2, 5, 4), splice(2, STOPS[2], 4)),
    ],
)
def test_undoing_a_move_is_tabu_until_the_lists_are_cleared(move, undoing):
    workspace, route = at_stops()
    memory = tabu_run(workspace).memory
    forbid_reverse(memory, workspace.search.rng, route, move, STOP_LIST)
    apply(workspace.problem, workspace.plan, route, move)
    assert is_tabu(memory, route, undoing)
    assert not is_tabu(memory, route, swap(1, 7))
    clear_lists(memory)
    assert not is_tabu(memory, route, undoing)


def test_a_tenure_runs_down_only_with_its_own_list():
    workspace, route = at_stops()
    memory, rng, tenures = tabu_run(workspace).memory, workspace.search.rng, set()
    for _ in range(40):
        workspace.load(STOPS)
        forbid_reverse(memory, rng, route, reverse(1, 3), SEGMENT_LIST)
        apply(workspace.problem, workspace.plan, route, reverse(1, 3))
        for tenure in itertools.count(1):
            forbid_reverse(memory, rng, route, drop(7, 7), SELECTION_LIST)
            forbid_reverse(memory, rng, route, reverse(6, 8), SEGMENT_LIST)
            if not is_tabu(memory, route, reverse(1, 3)):
                tenures.add(tenure)
                break
    assert tenures == {3, 4, 5, 6, 7}


@pytest.mark.parametrize("sign", [1, -1])
def test_tolls_follow_equation_10(sign):
    workspace, route = at_stops()
    run, promising = tabu_run(workspace), [[4, 9, 2, 5], [2, 9, 7, 11, 3]]
    run.diversify(promising, sign)
    rewrite_route(run.memory.tolls, run.memory.tolled_route, route.node, 0, route.count, True)
    toll = toll_after(run.memory, splice(3, 5, 5))
    stops = [4, 9, 2, 5, 11, 1, 6, 3]
    used = [set(leg) for other in promising for leg in itertools.pairwise([0, *other])]
    legs = sum(used.count(set(leg)) for leg in itertools.pairwise([0, *stops]))
    profits = sum(
        workspace.instance.nodes[stop].profit * other.count(stop) for stop in stops for other in promising
    )
    assert toll == pytest.approx(sign * (0.002 * abs(run.state.best.revenue) * legs + 0.01 * profits))


@pytest.mark.parametrize("kind", REVENUE_KINDS)
def test_a_chain_is_a_series_of_2opt_moves_from_one_end(kind):
    workspace, route = at_stops(kind)
    search, rng = workspace.search, random.Random(0)
    chain = new_chain(workspace.problem, nearest_nodes(workspace.problem, 5), 10, 1)
    for first in range(1, len(STOPS) + 1):
        workspace.load(STOPS)
        begin_chain(chain, len(STOPS), first)
        nodes = [0, *STOPS, None]
        fixed, target = nodes[first - 1 : first + 1]
        while target is not None and rng.random() < 0.9:
            assert route.node[target_of(chain)] == target
            side = nodes.index(target) - nodes.index(fixed)
            neighbour = rng.choice([node for node in nodes[side > 0 : -1] if node != target])
            freed = nodes[nodes.index(neighbour) - side]
            low, high = sorted(nodes.index(node) + (side < 0) for node in (target, neighbour))
            nodes[low:high], target = nodes[low:high][::-1], freed
            assert abs(nodes.index(target) - nodes.index(fixed)) == 1
            link(chain, route.position[neighbour])
        latency = latency_along(search, chain)
        adopt_chain(search, chain)
        assert stops_of(route).tolist() == nodes[1:-1]
        assert latency == pytest.approx(route.latency)


def test_a_perturbation_moves_stops_and_adds_customers_behind_their_candidates():
    workspace, route = at_stops()
    candidates = nearest_nodes(workspace.problem, 4)
    for _ in range(20):
        workspace.load(STOPS)
        perturb(workspace.search, Idls(evns=Evns(candidates=candidates), relocations=1))
        assert stops_of(route).tolist() in itertools.chain(
            *tabu_neighbourhoods(workspace.instance, STOPS)[:3]
        )
        workspace.load(STOPS)
        perturb(workspace.search, Idls(evns=Evns(candidates=candidates), additions=1))
        (added,) = set(stops_of(route).tolist()) - set(STOPS)
        assert route.node[route.position[added] - 1] in candidates.nodes.reshape(-1, 4)[added]
