"""The public benchmark files, with their published values."""

import csv
import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from tests.support import DATA

VALUE_COLUMNS = {
    "tsplib": "shortest_tour",
    "oplib": "best_2019",
    "trpp": "revenue",
    "team-trpp": "revenue",
    "toptw": "profit",
    "pcvrptw": "cost_plus_missed_prizes",
}


class Entry(NamedTuple):
    """One row of a best.csv. `size` counts as that file does: nodes or customers; 0 if it does not say."""

    family: str
    file: str
    size: int
    best: float
    vehicles: int | None

    @property
    def source(self):
        """The file as a job names it, so that results do not depend on where the data is."""
        return f"{{data}}/{self.family}/{self.file}"

    @property
    def graph(self):
        """The file's name without its ending. TOPTW has an entry for each team on one graph."""
        return re.sub(r"(-50\.oplib|\.tsp|\.vrp(tw)?|\.txt)$", "", self.file)

    @property
    def name(self):
        return f"{self.graph} × {self.vehicles}" if self.family == "toptw" else self.graph

    @property
    def series(self):
        """What a sample must not leave out: an OPLib generation, a team's size or an ovrp set."""
        if self.family not in ("oplib", "team-trpp", "ovrp"):
            return ""
        return "".join(re.findall(r"gen\d|txt_\d|^[A-Z](?=-n|\d+\.vrp)", self.file))


@cache
def family(name):
    """A family's entries by file name, smallest first. A TOPTW file has one for each team."""
    with (DATA / name / "best.csv").open(newline="") as file:
        entries = [_entry(name, row) for row in csv.DictReader(file)]
    entries.sort(key=lambda entry: entry.size)
    return {entry.name if name == "toptw" else entry.file: entry for entry in entries}


def _entry(name, row):
    size = (
        re.search(r"\d+", row["file"])[0] if name == "tsplib" else row.get("nodes", row.get("customers", 0))
    )
    vehicles = row.get("technicians" if name == "toptw" else "vehicles")
    best = float(row[VALUE_COLUMNS.get(name, "cost")] or row["profit"])  # EA4OP's, where 2019 has none
    return Entry(name, row["file"], int(size), best, vehicles and int(vehicles))


def sized(name, least, most):
    return [entry for entry in family(name).values() if least <= entry.size <= most]


def sample(entries, step):
    """Every `step`-th of each series, centred in its order of size, and at least one."""
    series = defaultdict(list)
    for entry in entries:
        series[entry.series].append(entry)
    return [entry for row in series.values() for entry in every(row, step)]


def every(cases, step):
    return cases[(len(cases) - 1) % step // 2 :: step]
