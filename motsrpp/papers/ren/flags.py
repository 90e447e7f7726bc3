"""The methods of Ren et al. 2022, as tsrpp-construct and tsrpp-vnd offer them."""

from motsrpp.flag_values import integer, number
from motsrpp.methods.declaration import REPEATS, Flag, Method

_ANY, _SOME, _FEW = integer(0, 10**9), integer(1, 10**9), integer(0, 1000)

TOP = Flag("top", "draw each stop among the Q best by profit over distance (default: 3)", "Q", _SOME)
SEARCH_FLAGS = (
    Flag("iterations", "rounds in a run (default: 2000, or all that --time allows)", "N", _SOME),
    Flag("depth", "go back to the best route after R + 1 worse rounds (default: 2)", "R", _ANY),
    Flag("candidates", "try a stop only with its N nearest (default: 25)", "N", _SOME),
    Flag("exchanges", "most 2-opt moves in a sampled chain; 0 samples none (default: 10)", "K", _FEW),
    Flag("exchange_candidates", "link a chain to one of the N nearest (default: 5)", "N", _SOME),
    Flag("exploration", "stop sampling after X failed chains a stop (default: 5.9)", "X", number(0, 1000)),
    Flag("relocations", "stops that a perturbation moves (default: 2)", "N", _FEW),
    Flag("additions", "customers that a perturbation adds (default: 1)", "N", _FEW),
)

CONSTRUCTION = Method("ratio", "Ren et al. 2022", "papers.ren.ratio_greedy", "ratio_greedy", (TOP, REPEATS))
IMPROVEMENT = Method("idls", "Ren et al. 2022", "papers.ren.idls", "idls", SEARCH_FLAGS)
