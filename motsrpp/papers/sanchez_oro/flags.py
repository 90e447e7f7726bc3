"""The methods of Sánchez-Oro et al. 2017, as tsrpp-construct and tsrpp-vnd offer them."""

from motsrpp.flag_values import integer, number
from motsrpp.methods.declaration import Flag, Method

BETA = Flag(
    "beta", "sweep up to this share of the capacity (default: drawn each time)", "SHARE", number(0, 1)
)
REPEATS = Flag("repeats", "sweeps to make (default: 100)", "N", integer(1, 1_000_000))
ORDER = Flag("order", "the paper's order of neighbourhoods, from 1 to 6 (default: 2)", "N", integer(1, 6))
ITERATIONS = Flag("iterations", "plans to start from (default: 50)", "N", integer(1, 1_000_000))
SHAKE = Flag("shake", "the largest share of customers to shake (default: 0.5)", "SHARE", number(0.001, 1))
SHAKE_STEP = Flag(
    "shake_step", "the first share to shake, and its step (default: 0.01)", "SHARE", number(0.001, 1)
)

CONSTRUCTION = Method(
    "sweep", "Sánchez-Oro et al. 2017", "papers.sanchez_oro.sweep", "sweep", (BETA, REPEATS)
)
IMPROVEMENT = Method(
    "gvns",
    "Sánchez-Oro et al. 2017",
    "papers.sanchez_oro.gvns",
    "gvns",
    (ORDER, ITERATIONS, SHAKE, SHAKE_STEP, BETA),
)
