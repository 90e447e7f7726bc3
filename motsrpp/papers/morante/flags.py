"""The methods of Morante-González et al. 2023, as tsrpp-construct and tsrpp-vnd offer them."""

import argparse

from motsrpp.errors import quoted
from motsrpp.flag_values import number
from motsrpp.methods.declaration import REPEATS, Flag, Method

NEIGHBOURHOODS = ("2opt", "swap", "replace")


def _alpha(text: str) -> float | None:
    return None if text == "random" else number(0, 1)(text)


def _order(text: str) -> list[str]:
    names = [name.strip() for name in text.lower().split(",")]
    if not set(names) <= set(NEIGHBOURHOODS) or len(set(names)) < len(names):
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not a list of {', '.join(NEIGHBOURHOODS)}, each once"
        )
    return names


ALPHA = Flag(
    "alpha",
    "from 0, greedy, to 1, a random order; 'random' draws it for each repeat (default: 0)",
    "A",
    _alpha,
)
ORDER = Flag("order", "neighbourhoods, in order (default: 2opt,swap,replace)", "LIST", _order)
GAMMA = Flag(
    "gamma",
    "try a stop only with this share of the customers, its nearest (default: 1)",
    "SHARE",
    number(1e-6, 1),
)
EFFORT = Flag(
    "effort",
    "seek a plan for the required jobs with X times the usual work (default: 1)",
    "X",
    number(1e-6, 1e6),
)
SECONDS = Flag("seconds", "seek it for this long at most, instead", "SECONDS", number(0, 1e7))
KEEP_ALL = Flag("keep_all", "also keep each non-dominated neighbour met")

CONSTRUCTION = Method(
    "greedy",
    "Morante-González et al. 2023",
    "methods.default.construct",
    "construct",
    (ALPHA, REPEATS, EFFORT, SECONDS),
)
IMPROVEMENT = Method(
    "paper",
    "Morante-González et al. 2023",
    "papers.morante.vnd",
    "paper_vnd",
    (ORDER, GAMMA, KEEP_ALL),
    seeded=False,
)
