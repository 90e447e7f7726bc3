"""Time tsrpp-gen on a made-up export of 10,000 rows: python -m tests.benchmarks.list_speed

The exit code is 1 if the median CPU time misses the target.
"""

import random
import resource
import statistics
import sys
import tempfile
from pathlib import Path

from tests.support import succeed

ROWS, RUNS, TARGET = 10_000, 3, 2.0
HEADER = (
    "WO#,Customer,Phone,Address,Lat,Lng,Quote,Est. duration,Appointment,Visit date,Created,Status,Priority"
)
COMMAND = "tsrpp-gen jobs.csv --depot 52.4,4.9 --start 08:00 --date 2027-02-15 --strict -o /dev/null"


def row(number, rng):
    hour = rng.randint(8, 15)
    who = f"W{number},Customer {number},555-{rng.randint(1000, 9999)},{rng.randint(1, 200)} High St"
    place = f"{rng.uniform(52.3, 52.5):.6f},{rng.uniform(4.8, 5):.6f}"
    job = f"£{rng.randint(2000, 50_000) / 100},{rng.choice([30, 45, 90])} min,{hour}:00-{hour + 2}:00"
    days = f"15/02/2027,2027-02-{rng.randint(1, 14):02} {hour:02}:{rng.randint(0, 59):02}"
    return f"{who},{place},{job},{days},{rng.choice(['Open', 'Cancelled'])},{rng.choice(['High', 'Low'])}"


def cpu_seconds(folder):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    succeed(COMMAND, cwd=folder)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main():
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        lines = [HEADER, *(row(number, rng) for number in range(ROWS))]
        Path(folder, "jobs.csv").write_text("\n".join(lines), "utf-8")
        median = statistics.median(cpu_seconds(folder) for _ in range(RUNS))
    print(f"{ROWS:,} rows: {median:.2f} s of CPU, the median of {RUNS}; the target is {TARGET:g} s")
    return int(median > TARGET)


if __name__ == "__main__":
    sys.exit(main())
