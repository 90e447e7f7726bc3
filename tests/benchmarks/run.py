"""Run the benchmarks through the real commands, and print their tables as Markdown.

Every front is checked by tsrpp-check, outside the timed part. Progress goes to stderr. Each result is saved
at once, so a stopped run resumes. The exit code is 1 if a run fails. The peers need:
pip install -e '.[test,bench]'
"""

import argparse
import sys
import tempfile
import textwrap
from pathlib import Path

from motsrpp.flag_values import integer, number
from tests.benchmarks import records
from tests.benchmarks.jobs import Results
from tests.benchmarks.suites import SUITES, TABLES
from tests.benchmarks.table import Scope, hardware, markdown
from tests.support import DATA

SET_UP = "Runs are warm, with seed 0 on two threads, unless a table says otherwise."


def build_parser():
    parser = argparse.ArgumentParser("python -m tests.benchmarks.run", description=__doc__)
    add = parser.add_argument
    add(
        "tables",
        nargs="*",
        type=_choices,
        metavar="TABLE[:K][@X]",
        help=f"K and X are its own --sample and --time-scale; or a suite: {', '.join(SUITES)} (default: all)",
    )
    add("--list", action="store_true", help="list the tables with the time that each still needs, and stop")
    add("--show", action="store_true", help="print the tables whose results are saved, and run nothing")
    add(
        "--sample",
        type=integer(1, 1000),
        default=1,
        metavar="K",
        help="every K-th instance of each series, by size",
    )
    add(
        "--time-scale",
        type=number(0.001, 100),
        default=1,
        metavar="X",
        help="multiply each time limit (default: 1)",
    )
    add("--smallest", action="store_true", help="one small case a table, to try the runner itself")
    add("--pair", action="store_true", help="run one-thread jobs two at a time")
    add(
        "--threads",
        type=integer(1, 2),
        default=2,
        metavar="N",
        help="for TSPLIB, OPLib, the repairmen and open routes; 1 lets them run in pairs (default: 2)",
    )
    add("--release", type=Path, metavar="DIR", help="a checkout to set beside this one, in the table release")
    results = Path(tempfile.gettempdir(), "motsrpp-benchmarks.ndjson")
    add("--results", type=Path, default=results, metavar="FILE", help="to resume from (default: %(default)s)")
    add("--keep-old", action="store_true", help="also use results from before the code last changed")
    add("--again", action="store_true", help="measure our own runs again, but not the peers'")
    add(
        "--records",
        type=Path,
        metavar="DIR",
        help="keep plans that beat best known values, as in docs/records",
    )
    return parser


def _choices(text):
    return [_choice(word) for word in SUITES.get(text, text).split()]


def _choice(text):
    table, _, scale = text.partition("@")
    name, _, step = table.partition(":")
    if name not in TABLES:
        raise argparse.ArgumentTypeError(f"there is no table {name!r}; choose from {', '.join(TABLES)}")
    return name, integer(1, 1000)(step) if step else None, number(0.001, 100)(scale) if scale else 1


def chosen(args):
    """The name, scope and table of each one asked for."""
    release = args.release and str(args.release.resolve())
    for choices in args.tables or map(_choices, TABLES):
        for name, step, scale in choices:
            scope = Scope(step or args.sample, scale * args.time_scale, args.smallest, args.threads, release)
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
    if pending := results.pending(table.jobs):
        reasons = [f"- {job.key}: {results.failures.get(job.key, 'not run')}" for job in pending]
        return "\n".join([f"## {table.title}\n\nNo table, as runs failed or are still to do:\n", *reasons])
    note = " ".join([table.note, *_caveats(name, scope, table, results)])
    note = textwrap.fill(note, 116, break_long_words=False, break_on_hyphens=False)
    return f"## {table.title}\n\n{note}\n\n{markdown(table.header, table.rows(results))}"


def _caveats(name, scope, table, results):
    if scope.smallest:
        yield "Only one small case was run."
    elif [job.key for job in table.jobs] != [job.key for job in TABLES[name](scope._replace(step=1)).jobs]:
        yield f"This is an evenly spread sample of one in {scope.step}."
    if old := sum(map(results.is_old, table.jobs)):
        print(f"{name}: {old} of {len(table.jobs)} results are from earlier code", file=sys.stderr)


def main():
    parser = build_parser()
    args = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"the public benchmarks are not in {DATA}")
    if args.release and not (args.release / "motsrpp" / "cli").is_dir():
        parser.error(f"{args.release} is not a checkout of motsrpp")
    results = Results(args.results, args.keep_old, args.again)
    if args.list:
        list_tables(args, results)
        return 0
    tables = list(chosen(args))
    jobs = [job for *_, table in tables for job in table.jobs]
    if not args.show:
        results.complete(jobs, args.pair)
    is_paired = any(job in results and results[job].get("paired") for job in jobs)
    print(f"{hardware()}\n{SET_UP}{' One-thread runs went two at a time.' * is_paired}")
    for name, scope, table in tables:
        for entry, job in table.contenders if args.records else ():
            if job in results:
                records.keep(args.records, entry, results[job]["best"])
        print(f"\n{section(name, scope, table, results)}")
    if args.records:
        print(f"\n{records.section(args.records)}")
    return int(bool(results.pending(jobs)))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
