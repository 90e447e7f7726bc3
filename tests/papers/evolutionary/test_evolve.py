from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.indicators.measure import measure
from motsrpp.errors import InputError, NoPlanError
from motsrpp.methods.default.construct import construct
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.model.team import numbered_team
from motsrpp.papers.evolutionary import evolve as module
from motsrpp.papers.evolutionary import offspring
from motsrpp.papers.evolutionary.evolve import evolve
from motsrpp.papers.evolutionary.genomes import FLEET, KEYED
from tests.solver_support import KINDS, assert_same_front, assert_sound, routes_of, uncovered, with_jobs
from tests.support import brute_force, random_instance
from tests.team_plans import open_vrp

each_method = pytest.mark.parametrize("method", ["nsga2", "spea2", "moead"])


def evolved(source, **options):
    return evolve(source, **{"population": 20, "generations": 10, "repeats": 1, "threads": 1, **options})


@each_method
@pytest.mark.parametrize("kind", ["symmetric", "roads"])
def test_a_tiny_front_is_found_whole(method, kind):
    instance = replace(KINDS[kind](3, 4), shift=None)
    assert_same_front(evolved(instance, method=method, population=100, repeats=3), brute_force(instance))


def test_a_tiny_open_vrp_is_solved():
    instance = open_vrp(1, 4, 3)
    assert_same_front(evolved(instance, population=50, repeats=5), brute_force(instance))


@pytest.mark.parametrize(
    ("method", "instance"),
    [
        *((method, random_instance(1, 30)) for method in ("nsga2", "spea2", "moead")),
        ("nsga2", open_vrp(1, 30, 9)),
    ],
)
def test_evolving_beats_as_many_random_plans(method, instance):
    front = evolved(instance, method=method, generations=100)
    drawn = evolved(instance, generations=1, population=1000, repeats=2, mutation=0, crossover=0)
    assert_sound(front)
    ours, theirs = measure([front, drawn], bounds="reference")
    assert ours["hypervolume"] > theirs["hypervolume"]


@pytest.mark.parametrize("instance", [random_instance(2, 25), open_vrp(2, 25, 6)])
def test_the_input_is_kept_and_bred_from(instance):
    first = construct(instance)
    front = evolved(first, generations=60)
    assert_sound(front)
    assert uncovered(first, front) == [] != uncovered(front, first)


@pytest.mark.parametrize(
    ("genome", "instance"), [(KEYED, random_instance(2, 12)), (FLEET, open_vrp(2, 12, 5))]
)
def test_genes_give_back_the_plans_they_were_made_of(genome, instance):
    with SolverContext(evolved(instance), threads=1) as context:
        found = context.inherited
        breeder = offspring.Breeder(context, keyed=genome is KEYED, crossover=1, mutation=1)
        points = breeder.founded(genome.founders(context, found.plans, len(found.plans))).points
    claimed = [[plan.figure(name) for name in instance.objectives] for plan in context.source.solutions]
    assert np.abs(points) == pytest.approx(np.array(claimed))


@pytest.mark.parametrize("instance", [random_instance(4, 15), open_vrp(4, 15, 6)])
def test_only_the_seed_changes_the_result(instance, monkeypatch):
    alone = routes_of(evolved(instance, repeats=2))
    monkeypatch.setattr(offspring, "GENES_A_TASK", 1)
    monkeypatch.setattr(offspring, "WAITING_CHILDREN", 50)
    assert routes_of(evolved(instance, repeats=2, threads=3)) == alone
    assert routes_of(evolved(instance, repeats=2, seed=1)) != alone


@each_method
def test_edge_cases(method):
    plain = random_instance(0, 5)
    for instance in (
        random_instance(0, 1),
        with_jobs(plain, lambda *_: {"at": plain.depot.at}),
        with_jobs(plain, lambda *_: {"profit": 0}),
    ):
        assert_sound(evolved(instance, method=method, population=4))


def test_open_vrp_edge_cases():
    for instance in (replace(open_vrp(0, 1, 1), capacity=5), replace(open_vrp(0), capacity=None)):
        assert_sound(evolved(instance))


def test_the_stage_records_each_papers_settings():
    keys = ("encoding", "population", "crossover", "mutation", "repeats", "generations", "evaluations")
    stages = [
        evolve(source, generations=1).stages[-1] for source in (random_instance(0, 3), open_vrp(0, 3, 3))
    ]
    assert [[stage[key] for key in keys] for stage in stages] == [
        ["keys", 100, 1, 1, 1, 1, 200],
        ["fleet", 100, 0.6, 0.3, 30, 30, 6000],
    ]


@pytest.mark.parametrize("options", [{"seconds": 0}, {"control": Control(stopped=True)}])
def test_with_no_time_the_founders_are_the_front(options):
    front = evolve(random_instance(0, 9), repeats=5, **options)
    assert_sound(front)
    assert (front.stages[-1]["generations"], front.stages[-1]["evaluations"]) == (0, 100)


@pytest.mark.parametrize(
    ("instance", "options", "words"),
    [
        (random_instance(0, 3, shift=99), {}, "a shift; drop that, or use the default method of tsrpp-vnd"),
        (random_instance(0, 3, objectives=("revenue",)), {}, "other objectives"),
        (open_vrp(0), {"method": "spea2"}, "--method nsga2"),
        (replace(open_vrp(0), open=False), {}, "--open --require-all"),
        (random_instance(0, 3), {"method": "other"}, "choose from"),
        (random_instance(0, 3), {"population": 3}, "give 4 to"),
        (random_instance(0, 3), {"mutation": 2}, "rates"),
        (random_instance(0, 3), {"seconds": 1}, "drop one"),
        (random_instance(0, 30), {}, "--population 10 or less"),
    ],
)
def test_refusals(instance, options, words, monkeypatch):
    monkeypatch.setattr(module, "MOST_GENES", 300)
    with pytest.raises(InputError, match=words):
        evolved(instance, **options)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"capacity": 1}, "over the capacity"),
        ({"capacity": 5, "technicians": numbered_team(2)}, "not proven"),
    ],
)
def test_no_plan(changes, words):
    with pytest.raises(NoPlanError, match=words):
        evolved(replace(open_vrp(0), **changes))
