"""The rate of tsrpp-batch on two cores, locally and on Dask, against one process."""

from contextlib import closing

from tests.batch_support import Cluster, untimed
from tests.benchmarks.days import made_up_day
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import Failure, check, run
from tests.benchmarks.table import Table
from tests.support import stream_of

DAYS, JOBS, EFFORT = 200, 100, 0.2
SECONDS_A_DAY = 0.17  # roughly, on one thread


def batch_walls(folder, days, effort):
    """The wall time of each way. They must all give the same solutions."""
    source = folder / "days.ndjson"
    source.write_text(stream_of(*(made_up_day(seed, JOBS) for seed in range(days))))
    search = f"tsrpp-vnd --effort {effort} --threads 1"

    def batch(way, *flags, out=None):
        words = ["tsrpp-batch", "--out", folder / (out or way), *flags, f"tsrpp-construct | {search}", source]
        return run([words], folder / f"{way}.ndjson")

    walls = {"pipeline": run([["tsrpp-construct", source], search.split()], folder / "pipeline.ndjson")}
    walls |= {"one": batch("one", "--jobs", 1), "two": batch("two", "--jobs", 2)}
    with closing(Cluster(folder)) as cluster:
        cluster.add_worker()
        cluster.add_worker()
        cluster.wait_for(2)
        walls["dask"] = batch("dask", "--scheduler", cluster.address)
    walls["rerun"] = batch("rerun", out="two")
    check(folder / "pipeline.ndjson")
    expected = untimed((folder / "pipeline.ndjson").read_text())
    if others := [way for way in walls if untimed((folder / f"{way}.ndjson").read_text()) != expected]:
        raise Failure(f"other solutions than the pipeline's: {', '.join(others)}")
    return walls


def batch(scope):
    days, effort = 4 if scope.smallest else max(4, round(scope.time(DAYS))), EFFORT
    job = Job(batch_walls, {"days": days, "effort": effort}, 3.2 * days * SECONDS_A_DAY + 8)
    ways = {
        "one": "`--jobs 1`",
        "pipeline": "the stages as a shell pipeline",
        "two": "`--jobs 2`",
        "dask": "`--scheduler`, two workers of one thread",
        "rerun": "a rerun, with everything finished",
    }

    def rows(results):
        walls = results[job]
        for way, title in ways.items():
            ratio = walls["one"] / walls[way]
            yield [title, f"{walls[way]:.1f} s", f"{days / walls[way]:.1f}", f"{ratio:.2f} ×"]

    return Table(
        "Batches",
        f"{days} made-up days of {JOBS} jobs through "
        f"`tsrpp-construct | tsrpp-vnd --effort {effort} --threads 1`. "
        "Times include starting the batch, but not the Dask cluster, which shares the same cores "
        "and has its profiler off and a 500 ms tick. "
        "Every way gives the same solutions.",
        "way | time | days a second | against one process",
        [job],
        rows,
    )
