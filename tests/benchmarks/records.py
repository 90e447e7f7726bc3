"""Routes that beat a published value, kept as FAMILY/FILE.ndjson without their instance."""

from motsrpp.formats.stream.blocks import encode
from tests.benchmarks.families import family
from tests.benchmarks.pipeline import lines
from tests.benchmarks.table import markdown

OBJECTIVES = {"trpp": "revenue", "team-trpp": "revenue", "oplib": "profit"}
NOTE = """Each file holds a `solution` and a `front` line. With OBJECTIVE as `revenue`, or `profit` for OPLib,
`(tsrpp-gen FILE --objectives OBJECTIVE; cat RECORD) | tsrpp-check` verifies it. OPLib's published values are
those of the heuristic EA4OP, not the best known, so those routes are only counted."""


def value_of(path):
    return next(lines(path))[OBJECTIVES[path.parent.name]]


def keep(folder, entry, solution):
    """Keep a checked solution line if it beats both the published value and the kept record."""
    path = folder / entry.family / f"{entry.file}.ndjson"
    if solution[OBJECTIVES[entry.family]] > (
        max(value_of(path), entry.best) if path.exists() else entry.best
    ):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".part")
        draft.write_bytes(encode(solution) + encode({"type": "front", "label": "record"}))
        draft.replace(path)


def kept(folder, name):
    """The entry and the path of each of a family's records, smallest first."""
    paths = {entry: folder / name / f"{file}.ndjson" for file, entry in family(name).items()}
    return [(entry, path) for entry, path in paths.items() if path.exists()]


def section(folder):
    rows = [
        [name, entry.name, f"{entry.best:,.0f}", f"{value_of(path):,}", f"{_gain(entry, path):.4%}"]
        for name in ("trpp", "team-trpp")
        for entry, path in kept(folder, name)
    ]
    if gains := [_gain(*record) for record in kept(folder, "oplib")]:
        rows.append(["oplib", f"{len(gains)} of {len(family('oplib'))}", "", "", f"up to {max(gains):.2%}"])
    return f"## Records\n\n{NOTE}\n\n{markdown('family | instance | published | ours | gain', rows)}"


def _gain(entry, path):
    return value_of(path) / entry.best - 1
