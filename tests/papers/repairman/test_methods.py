"""The methods of Dewilde et al. and Ren et al., against plain twins, brute force and published values."""

import itertools
from dataclasses import replace
from functools import partial

import pytest

from motsrpp.cli import construct, gen, vnd
from motsrpp.errors import InputError
from motsrpp.methods.engine.context import HEARTBEAT
from motsrpp.methods.engine.control import Control
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.team import numbered_team
from motsrpp.papers.dewilde.ratio_insertion import ratio_insertion
from motsrpp.papers.dewilde.tabu import Run, tabu
from motsrpp.papers.ren.idls import idls
from motsrpp.papers.ren.ratio_greedy import ratio_greedy
from tests.benchmarks.families import family
from tests.cli.in_process import call, saved
from tests.revenue_support import REVENUE_KINDS, additions, repairman, revenue, tabu_neighbourhoods
from tests.solver_support import KINDS, assert_sound, routes_of, with_jobs
from tests.support import DATA, brute_force, random_instance, records, stream_of

SEARCHES = {"tabu": partial(tabu, patience=500, threads=1), "idls": partial(idls, iterations=100, threads=1)}
METHODS = {"insertion": ratio_insertion, "ratio": ratio_greedy, **SEARCHES}
each_search = pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
each_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def stops_in(front):
    ((stops,),) = routes_of(front)
    return stops


def earned(front):
    assert_sound(front)
    return revenue(front.instance, stops_in(front))


def starting_at(instance, stops):
    return Front(instance, (evaluate(instance, [stops]).solution,))


def ratio(instance, anchor, power, customer):
    profit = instance.nodes[customer].profit if power else 1
    return profit / float(instance.distance(anchor, customer)) ** max(1, power)


def plainly_inserted(instance, rules, persist):
    """A rule is a power, and whether distances are from the last stop rather than the newest."""
    stops, newest, waiting = [], 0, set(range(1, instance.size + 1))
    while waiting:
        origins = (newest, [0, *stops][-1])
        nominees = {max(waiting, key=partial(ratio, instance, origins[last], m)) for m, last in rules}
        best = max(additions(stops, nominees), key=partial(revenue, instance))
        if not stops or revenue(instance, best) > revenue(instance, stops):
            (newest,), stops = set(best) - set(stops), best
            waiting.remove(newest)
        else:
            waiting = waiting - nominees if persist else set()
    return stops


@pytest.mark.parametrize("seed", range(3))
def test_insertion_is_its_plain_twin(seed):
    instance, rules = repairman("open", seed, 12), list(itertools.product(range(11), (False, True)))
    assert stops_in(ratio_insertion(instance)) == plainly_inserted(instance, rules, False)
    best = max(revenue(instance, plainly_inserted(instance, [rule], True)) for rule in rules)
    assert earned(ratio_insertion(instance, each_ratio=True)) == pytest.approx(best)


@pytest.mark.parametrize("top", [1, 3])
def test_ratio_draws_each_stop_among_the_top(top):
    instance = with_jobs(repairman("open", 0, 30), lambda job, _: {"profit": job.profit + 10_000})
    stops, ranks = stops_in(ratio_greedy(instance, top=top)), set()
    for index, (last, stop) in enumerate(itertools.pairwise([0, *stops])):
        ranks.add(sorted(stops[index:], key=partial(ratio, instance, last, 1), reverse=True).index(stop))
    assert (len(stops), ranks) == (30, set(range(top)))


def test_ratio_serves_nobody_at_a_loss_and_keeps_its_best_repeat():
    instance = repairman("roads", 0, 30)
    stops = stops_in(once := ratio_greedy(instance))
    gains = [revenue(instance, stops[:count]) for count in range(1, len(stops) + 1)]
    assert len(stops) < 30 and gains == sorted(gains)
    assert earned(ratio_greedy(instance, repeats=20)) > earned(once)


@pytest.mark.parametrize("kind", REVENUE_KINDS)
def test_the_searches_find_the_optimum_of_a_small_instance(kind):
    instance = repairman(kind, 1, 5)
    best, start = earned(brute_force(instance)), starting_at(instance, [5, 4, 3, 2, 1])
    assert [earned(search(start)) for search in SEARCHES.values()] == pytest.approx([best, best])


@pytest.mark.parametrize("kind", REVENUE_KINDS)
def test_tabu_ends_in_a_local_optimum_of_all_its_neighbourhoods(kind):
    instance = repairman(kind, 2, 11)
    front = tabu(starting_at(instance, list(range(1, 12))), patience=1)
    neighbours = itertools.chain(*tabu_neighbourhoods(instance, stops_in(front)))
    assert max(revenue(instance, stops) for stops in neighbours) <= earned(front) + 1e-9


@pytest.mark.parametrize("kind", REVENUE_KINDS)
def test_one_round_of_idls_ends_in_a_local_optimum(kind):
    instance = repairman(kind, 2, 11)
    front = idls(starting_at(instance, list(range(1, 12))), iterations=1, exchanges=0)
    stops = stops_in(front)
    adjacent, down, up, swaps, reversals, drops, added, *_ = tabu_neighbourhoods(instance, stops)
    inner = [other for other in reversals if other[-1] == stops[-1]]  # the paper's 2-opt cuts two legs
    neighbours = itertools.chain(adjacent, down, up, swaps, inner, drops, added)
    assert max(revenue(instance, other) for other in neighbours) <= earned(front) + 1e-9


def test_sampling_improves_on_the_other_neighbourhoods():
    optima = [idls(repairman("symmetric", seed, 150), iterations=1, exchanges=0) for seed in range(5)]
    assert all(earned(idls(front, iterations=1, exchanges=0)) == earned(front) for front in optima)
    assert any(earned(idls(front, iterations=1)) > earned(front) for front in optima)


def test_tabu_diversifies_from_four_routes_and_rewards_every_fourth_time(monkeypatch):
    calls, diversify = [], Run.diversify

    def watched(run, promising, sign):
        calls.append((len(promising), sign))
        diversify(run, promising, sign)

    monkeypatch.setattr(Run, "diversify", watched)
    tabu(repairman("symmetric", 0, 15), patience=3000)
    assert calls[:8] == 2 * [(4, 1), (4, 1), (4, 1), (4, -1)]


def test_tabu_stops_at_its_limit_of_evaluations(monkeypatch):
    monkeypatch.setattr("motsrpp.papers.dewilde.tabu.MOST_EVALUATIONS", 100_000)
    assert 100_000 <= tabu(repairman("symmetric", 0, 20)).stages[-1]["evaluations"] < 110_000


@each_search
def test_only_the_seed_changes_the_work(search):
    def outcome(**options):
        front = search(repairman("symmetric", 0, 30), **options)
        return stops_in(front), front.stages[-1]["evaluations"]

    assert outcome(threads=1) == outcome(threads=3) != outcome(seed=1)


@each_search
def test_a_bare_instance_gets_the_papers_construction_and_a_stop_keeps_it(search):
    instance = repairman("symmetric", 0, 30)
    built = ratio_insertion(instance) if search.func is tabu else ratio_greedy(instance)
    assert stops_in(search(instance, control=Control(stopped=True))) == stops_in(built)


@pytest.mark.parametrize("search", [partial(tabu, patience=5), partial(idls, iterations=2), idls])
def test_under_a_time_limit_only_the_clock_or_a_stop_ends_the_search(search):
    control = Control()
    control.on_progress = lambda *_: control.stop()
    start = ratio_greedy(repairman("symmetric", 0, 30))
    front = search(start, seconds=1000, threads=2, control=control)
    assert earned(front) >= earned(start)
    assert front.stages[-1]["seconds"] >= HEARTBEAT


@each_method
def test_a_better_input_is_kept(method):
    best = idls(repairman("symmetric", 0, 30), iterations=300)
    assert earned(method(best)) >= earned(best)


@each_method
@pytest.mark.parametrize("size", [1, 2, 9])
@pytest.mark.parametrize(
    "change",
    [
        lambda job, node: {"profit": 0},
        lambda job, node: {"at": (7, 7)},
        lambda job, node: {"at": (node % 2, 0), "profit": node % 3 * 1e-9},
        lambda job, node: {"at": (1e11 if node == 2 else node / 7, 0.1), "profit": 1e12 / node**9},
    ],
    ids=["no profit", "one place", "tiny", "huge"],
)
def test_odd_instances(method, size, change):
    instance = with_jobs(repairman("open", 0, size), change)
    alone = max(revenue(instance, [customer]) for customer in range(1, size + 1))
    found = earned(method(instance))
    assert method not in SEARCHES.values() or found >= alone


@each_method
def test_other_problems_are_refused(method):
    instance = repairman("symmetric", 0, 4)
    for other, words in (
        (random_instance(0, 4), "--objectives revenue"),
        (replace(instance, technicians=numbered_team(2)), "a team"),
        (replace(instance, max_cost=99), "a cost limit"),
        (replace(KINDS["windows"](0, 9), objectives=("revenue",)), "time windows"),
        (random_instance(0, 2001, objectives=("revenue",)), "customers, not 2,001"),
    ):
        with pytest.raises(InputError, match=words):
            method(other)


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("ratio", "top", 0),
        ("ratio", "repeats", 1.5),
        ("tabu", "patience", 0),
        ("tabu", "span", -1),
        ("idls", "iterations", 0),
        ("idls", "candidates", 0),
        ("idls", "depth", -1),
        ("idls", "exchanges", 1001),
        ("idls", "exploration", float("nan")),
    ],
)
def test_bad_options(name, option, value):
    with pytest.raises(InputError, match=option):
        METHODS[name](repairman("symmetric", 0, 3), **{option: value})


@pytest.mark.parametrize(
    ("command", "name", "options"),
    [
        (construct, "insertion", {}),
        (construct, "ratio", {"top": 2, "repeats": 3}),
        (vnd, "tabu", {"patience": 9, "span": 4}),
        (vnd, "idls", {"iterations": 3, "depth": 0, "candidates": 4, "exchanges": 2, "exploration": 0.5}),
        (vnd, "idls", {"iterations": 3, "exchange_candidates": 99, "relocations": 0, "additions": 50}),
    ],
)
def test_flags_reach_the_stage(command, name, options, tmp_path, capsys):
    stream = saved(tmp_path / "instance.ndjson", stream_of(Front(repairman("symmetric", 0, 12))))
    flags = [f"--{keyword.replace('_', '-')}={value}" for keyword, value in options.items()]
    code, out, _ = call(command, capsys, stream, "--method", name, *flags)
    (front,) = records(out, "front")
    assert (code, front["label"]) == (0, name)
    assert front["stages"][-1].items() >= {"method": name, **options}.items()


@pytest.mark.skipif(not DATA.is_dir(), reason="the public benchmarks are not beside the checkout")
@pytest.mark.parametrize("file", ["10.1.txt", "20.1.txt", "20.2.txt", "50.1.txt"])
def test_the_searches_reach_the_published_revenue(file, tmp_path, capsys):
    _, text, _ = call(gen, capsys, DATA / "trpp" / file, "--objectives", "revenue")
    for flags in ("--method tabu --patience 5000", "--method idls --iterations 500"):
        _, out, _ = call(vnd, capsys, saved(tmp_path / "instance.ndjson", text), *flags.split())
        assert records(out, "solution")[0]["revenue"] == family("trpp")[file].best
