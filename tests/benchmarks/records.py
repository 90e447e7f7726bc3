"""Plans that beat a best known value: a file for each family, and in it a solution line for each instance.

OPLib has none, because its listed values have been passed since they were published.
"""

from motsrpp.formats.stream.blocks import encode
from tests.benchmarks.families import family
from tests.benchmarks.pipeline import lines
from tests.benchmarks.table import markdown

FAMILIES = ("trpp", "team-trpp")
NOTE = """These plans earn more than the best known values of Ren et al.
Each line of `docs/records/FAMILY.ndjson` is a solution, with the name of its instance in `file`.
This verifies one:

```bash
(tsrpp-gen 500.1.txt --objectives revenue; grep '"file":"500.1.txt"' docs/records/trpp.ndjson
    echo '{"type":"front","label":"record"}') | tsrpp-check
```"""


def kept(folder, name):
    """A family's records, by the file of their instance."""
    path = folder / f"{name}.ndjson"
    return {record["file"]: record for record in lines(path)} if path.exists() else {}


def keep(folder, entry, solution):
    """Keep a checked solution line if it beats both the best known value and the kept record."""
    if entry.family not in FAMILIES:
        return
    records = kept(folder, entry.family)
    if solution["revenue"] > max(entry.best, records.get(entry.file, {}).get("revenue", entry.best)):
        records[entry.file] = {"file": entry.file, **solution}
        folder.mkdir(parents=True, exist_ok=True)
        draft = folder / f"{entry.family}.part"
        draft.write_bytes(b"".join(encode(records[file]) for file in sorted(records)))
        draft.replace(draft.with_suffix(".ndjson"))


def section(folder):
    rows = []
    for name in FAMILIES:
        records = kept(folder, name)
        for entry in (entry for file, entry in family(name).items() if file in records):
            ours = records[entry.file]["revenue"]
            rows.append([name, entry.name, f"{entry.best:,.0f}", f"{ours:,}", f"{ours / entry.best - 1:.4%}"])
    return f"## Records\n\n{NOTE}\n\n{markdown('family | instance | best known | ours | gain', rows)}"
