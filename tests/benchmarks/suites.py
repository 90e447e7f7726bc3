"""The tables by name, and the samples of them that the manual prints."""

from functools import partial

from tests.benchmarks.studies import bruni, exact, morante, ovrp, trpp
from tests.benchmarks.tables import (
    batches,
    fronts,
    maps,
    published,
    release,
    report,
    scale,
    speed,
    week,
    windows,
    working_days,
)

TABLES = {
    **{name: partial(windows.beside_pyvrp, name=name) for name in windows.FAMILIES},
    "booked": windows.booked,
    "days": working_days.days,
    "shifts": working_days.shifts,
    "big-day": working_days.big_day,
    "week": week.week,
    "replan": week.replan,
    "a280": fronts.a280,
    "long-run": fronts.long_run,
    "graphs": fronts.graphs,
    "tsplib": published.tsplib,
    "oplib": published.oplib,
    "oplib-profit": published.oplib_profit,
    "oplib-pyvrp": published.oplib_pyvrp,
    "trpp": published.trpp,
    "team-trpp": published.team_trpp,
    "ovrp": published.ovrp,
    "risk": published.risk,
    "speed": speed.speed,
    "release": release.release,
    "threads": speed.threads,
    "d18512": speed.d18512,
    "nodes": scale.nodes,
    "blocks": scale.blocks,
    "batch": batches.batch,
    "report": report.report,
    **maps.TABLES,
    "exact": exact.optima,
    "bound": exact.bounds,
    "exact-share": exact.search_share,
    "trpp-methods": trpp.trpp_methods,
    "trpp-insertion": trpp.trpp_insertion,
    "bruni": bruni.bruni_indicators,
    "bruni-equal-time": bruni.bruni_equal_time,
    "ovrp-orders": ovrp.ovrp_orders,
    "ovrp-nsga2": ovrp.ovrp_nsga2,
    "ovrp-equal-time": ovrp.ovrp_equal_time,
    **morante.TABLES,
    "time": speed.time_limit,  # last, as it also looks at the other tables' runs
}

# Each word is TABLE[:K][@X], as on the command line. Tables that share their runs have the same K and X.
SUITES = {
    "benchmarks": """
        toptw solomon vrptw pcvrptw sdvrptw mdvrptw booked days shifts big-day week replan a280 long-run
        tsplib:2 oplib:3 oplib-profit:5 oplib-pyvrp trpp team-trpp:2 ovrp:4 risk:3 speed release threads
        d18512 nodes blocks batch report time
    """,
    "studies": """
        graphs trpp-methods:5@0.25 exact-share morante-equal-time bruni-equal-time ovrp-equal-time exact:5
        bound morante-findings morante-neighbourhoods morante-order morante-alpha morante-gamma
        morante-rivals morante-shifts trpp-insertion:5@0.25 bruni ovrp-orders ovrp-nsga2
    """,
    "quick": """
        toptw:9@0.2 solomon:8@0.2 a280:4 tsplib:25@0.2 oplib:25@0.2 oplib-profit:50@0.2 trpp:10@0.2
        days:10@0.2 ovrp:30@0.2
    """,
}
