"""Tables of each stage's time and memory, as instances and streams grow."""

from motsrpp.formats.stream.blocks import write_block
from motsrpp.model.solution import Front
from motsrpp.synthetic.random_instance import random_instance
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import weighed_run
from tests.benchmarks.table import Table
from tests.support import DATA

BLOCK_NODES = 100
COMMANDS = {
    "gen": "tsrpp-gen",
    "construct": "tsrpp-construct",
    "vnd": "tsrpp-vnd",
    "check": "tsrpp-check",
    "metrics": "tsrpp-metrics",
    "pick": "tsrpp-pick",
    "itinerary": "tsrpp-pick --format table",
    "report": "tsrpp-report",
    "points": "tsrpp-export --format points",
    "csv": "tsrpp-export --format csv",
}
SOURCES = {"construct": "gen", "vnd": "construct", "csv": "pick"}  # the others read the search's front


def _stages(folder, flags, without):
    """The seconds and peak bytes of each stage, run alone from file to file."""
    found = {}
    for name in (name for name in COMMANDS if name not in without):
        source = [] if name == "gen" else [folder / SOURCES.get(name, "vnd")]
        words = f"{COMMANDS[name]} {flags.get(name, '')}".split()
        found[name] = weighed_run([[*(word.format(data=DATA) for word in words), *source]], folder / name)
    return {"stages": found, "bytes": (folder / "vnd").stat().st_size}


def one_instance(folder, gen):
    return _stages(folder, {"gen": gen, "vnd": "--threads 1 --time 3"}, without=())


def many_blocks(folder, blocks):
    with (folder / "gen").open("wb") as file:
        for seed in range(blocks):
            write_block(file, Front(random_instance(BLOCK_NODES - 1, seed=seed)))
    flags = {"construct": "--max-solutions 50", "vnd": "--max-solutions 50 --threads 1 --effort 0.001"}
    return _stages(folder, flags, without=("gen", "csv"))  # csv takes one plan


def _table(title, note, cases):
    def rows(results):
        found = [results[job] for _, job in cases]
        for name in found[0]["stages"]:
            costs = (each["stages"][name] for each in found)
            yield [f"`{COMMANDS[name]}`", *(f"{wall:.1f} s, {peak / 1e6:.0f} MB" for wall, peak in costs)]
        yield ["the stream after `tsrpp-vnd`", *(f"{each['bytes'] / 1e6:.1f} MB" for each in found)]

    header = " | ".join(["stage", *(name for name, _ in cases)])
    return Table(title, note, header, [job for _, job in cases], rows)


def nodes(scope):
    cases = [
        (f"{count:,} nodes", Job(one_instance, {"gen": f"--random {count - 1}"}, estimate))
        for count, estimate in ((100, 6), (1000, 8), (10_000, 15))
    ]
    cases.append(("85,900 nodes", Job(one_instance, {"gen": "{data}/tsplib/pla85900.tsp --set 3"}, 30)))
    note = (
        "Wall time and peak resident memory of each stage, run alone from file to file. The instances are "
        "`--random`, and pla85900 with `--set 3`. The search has `--time 3` on one thread."
    )
    return _table("Each stage by the number of nodes", note, scope.first(cases))


def blocks(scope):
    counts = (10, max(20, round(scope.time(1000))))
    cases = [(f"{count:,} blocks", Job(many_blocks, {"blocks": count}, 3 + count / 14)) for count in counts]
    note = (
        f"As by the number of nodes, over a stream of different instances of {BLOCK_NODES} nodes, with "
        "`--max-solutions 50` and `--effort 0.001`."
    )
    return _table("Each stage by the number of blocks", note, scope.first(cases))
