"""The methods of Bruni et al. 2020, as tsrpp-construct and tsrpp-vnd offer them."""

from motsrpp.flag_values import integer
from motsrpp.methods.declaration import Flag, Method

ITERATIONS = Flag("iterations", "perturbations in a run (default: 50)", "N", integer(0, 1_000_000_000))

CONSTRUCTION = Method("regret", "Bruni et al. 2020", "papers.bruni.regret", "regret_insertion", seeded=False)
IMPROVEMENT = Method("moils", "Bruni et al. 2020", "papers.bruni.moils", "moils", (ITERATIONS,))
