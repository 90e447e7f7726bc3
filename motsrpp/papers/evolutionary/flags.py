"""The evolutionary methods, as tsrpp-evolve offers them."""

from motsrpp.flag_values import integer, number
from motsrpp.methods.declaration import Flag, Method

FLAGS = (
    Flag("population", "plans in a generation (default: 100)", "N", integer(4, 1000)),
    Flag("generations", "length of a run, without --time (default: 1000)", "N", integer(1, 10**9)),
    Flag(
        "repeats",
        "separate runs, which share any --time (default: 1; open VRP without --time: 30)",
        "N",
        integer(1, 1_000_000),
    ),
    Flag("crossover", "chance that a child has two parents (default: 1; open VRP: 0.6)", "P", number(0, 1)),
    Flag("mutation", "mutations expected in a child (default: 1; open VRP: 0.3)", "P", number(0, 1)),
)
METHODS = [
    Method(name, summary, "papers.evolutionary.evolve", name, FLAGS)
    for name, summary in (
        ("nsga2", "NSGA-II, also for the open VRP"),
        ("spea2", "SPEA2"),
        ("moead", "MOEA/D"),
    )
]
