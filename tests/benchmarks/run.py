"""Run the benchmarks through the real commands, and print their tables as Markdown.

Every front is checked by tsrpp-check, outside the timed part. Progress goes to stderr. The exit code is 1
if a run fails, and 0 if a target is merely missed. The peers need: pip install -e '.[test,bench]'
"""

import argparse
import sys
import tempfile
import textwrap
from pathlib import Path

from motsrpp.flag_values import integer, number
from tests.benchmarks import (
    batch_tables,
    bruni_tables,
    day_tables,
    exact_tables,
    morante_tables,
    ovrp_tables,
    published_tables,
    records,
    report_speed,
    scale_tables,
    speed_tables,
    trpp_tables,
)
from tests.benchmarks.jobs import Results
from tests.benchmarks.table import Scope, hardware, markdown
from tests.support import DATA

TABLES = {
    "speed": speed_tables.speed,
    "compile": speed_tables.first_compile,
    "a280": speed_tables.a280,
    "tsplib": published_tables.tsplib,
    "oplib": published_tables.oplib,
    "oplib-profit": published_tables.oplib_profit,
    "oplib-pyvrp": published_tables.oplib_pyvrp,
    "trpp": published_tables.trpp,
    "d18512": speed_tables.d18512,
    "threads": speed_tables.threads,
    "days": day_tables.days,
    "shifts": day_tables.shifts,
    "report": report_speed.report,
    "team-trpp": published_tables.team_trpp,
    "ovrp": published_tables.ovrp,
    "risk": published_tables.risk,
    "big-day": day_tables.big_day,
    "batch": batch_tables.batch,
    "nodes": scale_tables.nodes,
    "blocks": scale_tables.blocks,
    "exact": exact_tables.optima,
    "bound": exact_tables.bounds,
    "exact-share": exact_tables.search_share,
    "trpp-methods": trpp_tables.trpp_methods,
    "trpp-insertion": trpp_tables.trpp_insertion,
    "bruni": bruni_tables.bruni_indicators,
    "bruni-equal-time": bruni_tables.bruni_equal_time,
    "ovrp-orders": ovrp_tables.ovrp_orders,
    "ovrp-nsga2": ovrp_tables.ovrp_nsga2,
    "ovrp-equal-time": ovrp_tables.ovrp_equal_time,
    **morante_tables.TABLES,
    "time": speed_tables.time_limit,  # last, as it also looks at the other tables' runs
}
QUICK = {"a280": 4, "tsplib": 25, "oplib": 25, "oplib-profit": 50, "trpp": 10, "days": 10, "ovrp": 30}
QUICK_STEP, QUICK_TIME_SCALE = 10, 0.2


def build_parser():
    parser = argparse.ArgumentParser("python -m tests.benchmarks.run", description=__doc__)
    add = parser.add_argument
    add("tables", nargs="*", type=_choice, metavar="TABLE[:K]", help="K is its own --sample (default: all)")
    add("--list", action="store_true", help="list the tables with the time that each still needs, and stop")
    add("--quick", action="store_true", help="about 2 minutes for tuning: few instances, a fifth of the time")
    add("--sample", type=integer(1, 1000), metavar="K", help="every K-th instance of each series, by size")
    add("--time-scale", type=number(0.001, 100), metavar="X", help="multiply each time limit (default: 1)")
    add("--smallest", action="store_true", help="one small case a table, to try the runner itself")
    add("--pair", action="store_true", help="run one-thread jobs two at a time")
    results = Path(tempfile.gettempdir(), "motsrpp-benchmarks.ndjson")
    add("--results", type=Path, default=results, metavar="FILE", help="to resume from (default: %(default)s)")
    add("--keep-old", action="store_true", help="also use results from before the code last changed")
    add("--again", action="store_true", help="measure our own runs again, but not the peers'")
    add(
        "--records",
        type=Path,
        metavar="DIR",
        help="keep routes that beat published values, as in docs/records",
    )
    return parser


def _choice(text):
    name, _, step = text.partition(":")
    if name not in TABLES:
        raise argparse.ArgumentTypeError(f"there is no table {name!r}; choose from {', '.join(TABLES)}")
    return name, integer(1, 1000)(step) if step else None


def chosen(args):
    """The name, scope and table of each one asked for."""
    for name, step in args.tables or [(name, None) for name in (QUICK if args.quick else TABLES)]:
        step = step or args.sample or (QUICK.get(name, QUICK_STEP) if args.quick else 1)
        scope = Scope(step, args.time_scale or (QUICK_TIME_SCALE if args.quick else 1), args.smallest)
        yield name, scope, TABLES[name](scope)


def list_tables(args, results):
    rows, seen, total = [], set(), 0
    for name, _, table in chosen(args):
        jobs = [job for job in results.pending(table.jobs) if job.key not in seen]
        seen.update(job.key for job in jobs)
        minutes = sum(job.estimate / (2 if args.pair and job.is_single else 1) for job in jobs) / 60
        total += minutes
        rows.append([name, table.title, len(jobs), f"{minutes:.1f}"])
    print(markdown("table | title | runs left | minutes", [*rows, ["all", "", len(seen), f"{total:.1f}"]]))


def section(name, scope, table, results):
    if failures := [f"- {job.key}: {results.failures[job.key]}" for job in results.pending(table.jobs)]:
        return "\n".join([f"## {table.title}\n\nNo table, as runs failed:\n", *failures])
    note = " ".join([table.note, *_caveats(name, scope, table, results)])
    note = textwrap.fill(note, 116, break_long_words=False, break_on_hyphens=False)
    return f"## {table.title}\n\n{note}\n\n{markdown(table.header, table.rows(results))}"


def _caveats(name, scope, table, results):
    if scope.smallest:
        yield "Only one small case was run."
    elif len(table.jobs) < len(TABLES[name](Scope()).jobs):
        yield f"A sample: one instance in {scope.step} of each series, in order of size."
    if scope.time_scale != 1 and any("seconds" in job.settings for job in table.jobs):
        yield f"Time limits are {scope.time_scale:g} × those of the targets."
    if any(results[job].get("paired") for job in table.jobs):
        yield "One-thread runs went two at a time."
    if old := sum(map(results.is_old, table.jobs)):
        print(f"{name}: {old} of {len(table.jobs)} results are from earlier code", file=sys.stderr)


def main():
    parser = build_parser()
    args = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"the public benchmarks are not in {DATA}")
    results = Results(args.results, args.keep_old, args.again)
    if args.list:
        list_tables(args, results)
        return 0
    print(f"{hardware()}\nRuns are warm, with seed 0 on two threads, unless a table says otherwise.")
    for name, scope, table in chosen(args):
        results.complete(table.jobs, args.pair)
        for entry, job in table.contenders if args.records else ():
            if job in results:
                records.keep(args.records, entry, results[job]["best"])
        print(f"\n{section(name, scope, table, results)}", flush=True)
    if args.records:
        print(f"\n{records.section(args.records)}")
    return int(bool(results.failures))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
