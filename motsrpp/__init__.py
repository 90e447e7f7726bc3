"""Plan a repair technician's day: the trade-off between travel cost, waiting and profit.

The public API is the names in `__all__`; see docs/python.md. Each is imported on first use, so
that the commands start quickly.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "errors": ("InputError", "MotsrppError", "NoPlanError", "ServiceError"),
    "formats.benchmarks.load": ("load_instance",),
    "formats.terminal.itinerary": ("itinerary",),
    "formats.jobs.added": ("read_added_jobs",),
    "formats.jobs.day": ("read_jobs",),
    "formats.stream.blocks": ("read_stream", "write_block"),
    "methods.default.construct": ("construct",),
    "methods.engine.control": ("Control",),
    "analysis.indicators.measure": ("measure",),
    "papers.evolutionary.evolve": ("evolve",),
    "methods.exact.solve": ("exact", "forest_bound"),
    "papers.sanchez_oro.gvns": ("gvns",),
    "papers.sanchez_oro.sweep": ("sweep",),
    "papers.ren.idls": ("idls",),
    "papers.ren.ratio_greedy": ("ratio_greedy",),
    "papers.dewilde.ratio_insertion": ("ratio_insertion",),
    "papers.dewilde.tabu": ("tabu",),
    "papers.bruni.moils": ("moils",),
    "papers.bruni.regret": ("regret_insertion",),
    "papers.morante.vnd": ("paper_vnd",),
    "methods.default.search": ("search",),
    "analysis.replanning.replan": ("replan",),
    "analysis.booking.slots": ("Offer", "slots"),
    "analysis.changes": ("list_changes",),
    "analysis.whole_day": ("whole_day",),
    "analysis.unserved": ("left_out",),
    "analysis.audit": ("audit",),
    "analysis.choice": ("Request", "choose"),
    "model.evaluate": ("evaluate",),
    "model.instance": ("Instance",),
    "model.site": ("Issued", "Site", "Window"),
    "model.solution": ("Front", "Solution"),
    "model.team": ("NO_BREAK", "Break", "Technician"),
    "model.travel": ("Travel",),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
