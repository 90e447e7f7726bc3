"""Instances of the repairman with profits, and its neighbourhoods as plain lists."""

import itertools
from dataclasses import replace

from motsrpp.model.evaluate import evaluate
from tests.solver_support import KINDS, with_jobs

REVENUE_KINDS = ("symmetric", "asymmetric", "open", "own end", "roads")


def repairman(kind, seed, size):
    """Profits grow with the size, so that most customers are worth a visit, but not all."""
    instance = replace(KINDS[kind](seed, size), objectives=("revenue",))
    return with_jobs(instance, lambda job, _: {"profit": job.profit * (1 + size // 3)})


def revenue(instance, stops):
    solution = evaluate(instance, [list(stops)]).solution
    return solution.profit - solution.latency


def additions(stops, customers):
    return [[*stops[:at], customer, *stops[at:]] for customer in customers for at in range(len(stops) + 1)]


def tabu_neighbourhoods(instance, stops, span=200):
    """The routes in each neighbourhood of Dewilde et al. from the second on."""
    places, unserved_tried = range(len(stops)), set(range(1, instance.size + 1)) - set(stops)

    def changed(least, most, change):
        pairs = ((i, j + 1) for i, j in itertools.combinations(places, 2) if least <= j - i <= most)
        return [stops[:i] + part + stops[j:] for i, j in pairs for part in change(stops[i:j])]

    return [
        changed(1, 1, lambda part: [part[::-1]]),
        changed(2, span + 1, lambda part: [part[1:] + part[:1]]),
        changed(2, span + 1, lambda part: [part[-1:] + part[:-1]]),
        changed(2, span + 1, lambda part: [part[-1:] + part[1:-1] + part[:1]]),
        changed(3, span + 1, lambda part: [part[::-1]]),
        [stops[:at] + stops[at + 1 :] for at in places if len(stops) > 1],
        additions(stops, unserved_tried),
        [[*stops[:at], customer, *stops[at + 1 :]] for customer in unserved_tried for at in places],
        changed(3, span + 1, lambda part: [part[cut:] + part[:cut] for cut in range(2, len(part) - 1)]),
    ]
