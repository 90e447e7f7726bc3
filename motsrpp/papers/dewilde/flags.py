"""The methods of Dewilde et al. 2013, as tsrpp-construct and tsrpp-vnd offer them."""

from motsrpp.flag_values import integer
from motsrpp.methods.declaration import Flag, Method

EACH_RATIO = Flag("each_ratio", "build a route with each of the 22 ratios alone, and keep the best")
PATIENCE = Flag(
    "patience",
    "end a run after N moves without a new best (default: 20000 to 100000, by size)",
    "N",
    integer(1, 10**9),
)
SPAN = Flag("span", "most stops between the two ends of a move (default: 200)", "N", integer(1, 10**9))

CONSTRUCTION = Method(
    "insertion",
    "Dewilde et al. 2013",
    "papers.dewilde.ratio_insertion",
    "ratio_insertion",
    (EACH_RATIO,),
    seeded=False,
)
IMPROVEMENT = Method("tabu", "Dewilde et al. 2013", "papers.dewilde.tabu", "tabu", (PATIENCE, SPAN))
