"""Algorithm 2 of Bruni et al. (2020): regret insertion for a risk-averse team."""

from motsrpp.kernels.routes.plan import exchange_flat
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import EMPTY_PLAN
from motsrpp.methods.engine.scope import check_scope
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front, instance_of
from motsrpp.papers.bruni.regret_kernel import insert_by_regret

FEATURES = frozenset({Feature.TEAM, Feature.REQUIRED})
MOST_CUSTOMERS = 500  # a construction takes O(n³), and no time limit cuts the first one short


def load_kernels() -> None:
    """Have the kernels ready."""
    insert_by_regret.load()
    exchange_flat.load()


def regret_insertion(
    source: Instance | Front, *, max_solutions: int | None = None, label: str = "regret"
) -> Front:
    """The plan at which the last required customer is inserted, merged with the source's. O(n³).

    If nobody is required, the plan after each insertion. Nothing is random.
    """
    check_risky_team(source, "regret")
    load_kernels()
    with SolverContext(source, threads=1, most=max_solutions) as context:
        add_regret_plans(context)
        return context.front(label, {"command": "tsrpp-construct", "method": "regret"})


def check_risky_team(source: Instance | Front, method: str) -> None:
    """Refuse anything but the paper's problem, at a size that its construction can bear."""
    check_scope(instance_of(source), method, ("risk", "profit"), FEATURES, MOST_CUSTOMERS)


def add_regret_plans(context: SolverContext) -> None:
    """Add the construction's plans to the archive."""
    workspace, plans = context.workspace, []
    workspace.begin(EMPTY_PLAN, context.archive.known)
    if context.problem.priority_count:
        while not insert_by_regret(workspace.search):
            pass
        plans.append(workspace.current()[0])
    else:
        for _ in range(context.problem.size):
            insert_by_regret(workspace.search)
            plans.append(workspace.current()[0])
    context.evaluations += workspace.search.evaluations
    context.archive.add([workspace.measure(plans)])
