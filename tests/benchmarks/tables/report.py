"""How long tsrpp-report takes, and how soon its page shows a plan in headless Chromium."""

import os
from statistics import median

import pytest

from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import Failure, run, solve
from tests.benchmarks.table import Table
from tests.browser import WIDE, Tab, chromium

# Two animation frames: the second comes only when the first has been painted.
PAINTED = (
    "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now()))))"
)
STEP = f"""async () => {{
    const start = performance.now();
    document.getElementById("next").click();
    return await {PAINTED} - start;
}}"""


def open_report(folder, gen, seconds, repeats):
    front, page = solve(folder, gen, seconds=seconds), folder / "report.html"
    writing = run([["tsrpp-report", folder / "search.ndjson", "-o", page]], os.devnull)
    try:
        with chromium() as browser:
            opening, stepping = zip(*(_visit(browser, page) for _ in range(repeats)), strict=True)
    except pytest.skip.Exception as missing:
        raise Failure(missing.msg) from None
    return front | {"page": page.stat().st_size, "times": [writing, median(opening), median(stepping)]}


def _visit(browser, page):
    tab = Tab(browser, page, WIDE)
    times = tab.page.evaluate(PAINTED) / 1000, tab.page.evaluate(STEP) / 1000
    if tab.complaints:
        raise Failure(f"the page complained: {tab.complaints}")
    tab.page.close()
    return times


def report(scope):
    settings = {"gen": "{data}/tsplib/a280.tsp --set 3", "seconds": scope.time(3)}
    job = Job(open_report, settings | {"repeats": 1 if scope.smallest else 5}, 15)

    def rows(results):
        found = results[job]
        sizes = [f"{found[name] / 1e6:.1f} MB" for name in ("bytes", "page")]
        times = [f"{seconds:.2f} s" for seconds in found["times"]]
        yield [f"a280 set 3, {found['size']:,} plans", *sizes, *times]

    note = f"In headless Chromium, until the plan is painted; the median of {job.settings['repeats']}."
    header = "front | stream | page | writing | opening | next plan"
    return Table("The report", note, header, [job], rows)
