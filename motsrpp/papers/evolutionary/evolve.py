"""The evolutionary rivals of Morante-González et al. (2023) and Sánchez-Oro et al. (2017).

See docs/methods/evolve.md.
"""

from __future__ import annotations

from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from motsrpp.errors import InputError, NoPlanError, quoted
from motsrpp.extras import require_extra
from motsrpp.kernels.routes.plan import exchange_flat
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.scope import OPEN_VRP, check_open_vrp, check_scope
from motsrpp.model.fleet import beyond_the_team
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import DEFAULT_OBJECTIVES
from motsrpp.model.solution import Front, instance_of
from motsrpp.papers.evolutionary.breeding import breed
from motsrpp.papers.evolutionary.genomes import FLEET, KEYED, Genome, spread_plans
from motsrpp.papers.evolutionary.offspring import Breeder, Generation

if TYPE_CHECKING:
    from motsrpp.papers.evolutionary.survival import Selection

GENERATIONS = 1000
LEAST_POPULATION, MOST_POPULATION = 4, 1000
MOST_GENES = 5_000_000  # population × customers; a generation is never interrupted


def load_kernels() -> None:
    """Have the kernels and pymoo ready."""
    require_extra("evolve")
    import_module("motsrpp.papers.evolutionary.survival")
    breed.load()
    exchange_flat.load()


def evolve(
    source: Instance | Front,
    *,
    method: str = "nsga2",
    population: int = 100,
    generations: int | None = None,
    repeats: int | None = None,
    crossover: float | None = None,
    mutation: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str | None = None,
    control: Control | None = None,
) -> Front:
    """Every non-dominated plan that "nsga2", "spea2" or "moead" meets, merged with the source's.

    Each of `repeats` runs starts from the source's plans, made up to `population` with random ones. It
    lasts `generations`, or its share of `seconds`. What is None takes the value for the instance's paper.
    """
    load_kernels()
    from motsrpp.papers.evolutionary.survival import SELECTIONS

    if method not in SELECTIONS:
        raise InputError(f"method is {quoted(method)}; choose from {', '.join(SELECTIONS)}")
    if generations is not None and seconds is not None:
        raise InputError("--generations is not allowed with --time; drop one")
    instance = instance_of(source)
    genome = _genome_for(instance, method)
    generations = GENERATIONS if generations is None else generations
    repeats = (genome.repeats if seconds is None else 1) if repeats is None else repeats
    crossover = genome.crossover if crossover is None else crossover
    mutation = genome.mutation if mutation is None else mutation
    if min(generations, repeats) < 1 or not (0 <= crossover <= 1 and 0 <= mutation <= 1):
        raise InputError("give at least one generation and one repeat, and rates from 0 to 1")
    _check_population(instance, population)
    with SolverContext(
        source, seed=seed, threads=threads, seconds=seconds, most=max_solutions, control=control
    ) as context:
        selection = SELECTIONS[method](population, context.random)
        breeder = Breeder(context, keyed=genome is KEYED, crossover=crossover, mutation=mutation)
        bred = _run(context, genome, selection, breeder, Budget(context, repeats * generations), repeats)
        if not context.archive.found.plans:
            raise NoPlanError(
                f"{instance.name}: {method} met no plan with few enough routes (not proven); "
                "put tsrpp-construct before it, or give more technicians"
            )
        stage = {"command": "tsrpp-evolve", "method": method, "seed": seed, "encoding": genome.name}
        settings = {"population": selection.size, "crossover": crossover, "mutation": mutation}
        return context.front(label or method, stage | settings | {"repeats": repeats, "generations": bred})


nsga2, spea2, moead = (partial(evolve, method=name) for name in ("nsga2", "spea2", "moead"))


def _run(
    context: SolverContext,
    genome: Genome,
    selection: Selection,
    breeder: Breeder,
    budget: Budget,
    repeats: int,
) -> int:
    """Give each run an even share of the budget. Gives the generations bred in all."""
    plans, bred = spread_plans(context.inherited, selection.size), 0
    for repeat in range(1, repeats + 1):
        members = breeder.founded(genome.founders(context, plans, selection.size))
        members = _rows(members, selection.founders(members.points))
        while budget.spent < repeat / repeats:
            children = breeder.children(members.genes, selection.parents())
            everyone = Generation(*map(np.concatenate, zip(members, children, strict=True)))
            members = _rows(everyone, selection.survivors(everyone.points))
            budget.spend(1)
            bred += 1
        if budget.spent >= 1:
            break
    breeder.archive_children()
    return bred


def _rows(generation: Generation, rows: np.ndarray) -> Generation:
    return Generation(generation.genes[rows], generation.points[rows])


def _genome_for(instance: Instance, method: str) -> Genome:
    """The encoding for the instance's problem, if `method` is for that problem."""
    if set(instance.objectives) != set(OPEN_VRP):
        check_scope(instance, method, DEFAULT_OBJECTIVES)
        return KEYED
    if method != "nsga2":
        raise InputError(f"{instance.name}: {method} is not for the open VRP; give --method nsga2")
    check_open_vrp(instance, method)
    for node, reason in beyond_the_team(instance).items():
        raise NoPlanError(f"{instance.name}: job {instance.nodes[node].id}: {reason}; raise --capacity")
    return FLEET


def _check_population(instance: Instance, population: int) -> None:
    if not LEAST_POPULATION <= population <= MOST_POPULATION:
        raise InputError(f"population is {population}; give {LEAST_POPULATION} to {MOST_POPULATION}")
    if population * instance.size > MOST_GENES:
        raise InputError(
            f"{instance.name}: population × customers is over {MOST_GENES:,}; "
            f"give --population {MOST_GENES // instance.size} or less"
        )
