"""One step of the construction of Dewilde et al. (2013)."""

import math

from motsrpp.kernels.runtime.marks import entry
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.repairman.offers import Choice, await_gain, chosen, make_chosen, offer_additions
from motsrpp.papers.repairman.revenue import sole_route


class Nominees(Struct):
    count: int
    customers: Ints


@entry
def insert_best(search: Search, choice: Choice, nominees: Nominees) -> int:
    """Make the insertion of a nominee that gains most, and give that customer; 0 if none gains."""
    await_gain(search, choice)
    if sole_route(search).count == 0:
        choice.threshold = -math.inf  # a plan serves someone, even at a loss
    for index in range(nominees.count):
        offer_additions(search, choice, nominees.customers[index])
    if not choice.found:
        return 0
    make_chosen(search, choice)
    return chosen(choice).first.low
