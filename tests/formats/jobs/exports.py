"""Reading the made-up exports, and telling what came of each."""

import tomllib
from pathlib import Path

from motsrpp.errors import MotsrppError
from motsrpp.formats.times import clock_text
from tests.formats.jobs.lists import day, saved

EXPORTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def described(site):
    """A job in the words of exports.toml."""
    spans = ",".join("-".join("" if end is None else clock_text(end) for end in span) for span in site.spans)
    rules = [spans.strip("-") and spans, site.urgency != 1 and f"x{site.urgency:g}"]
    rules += [f"@{name.split()[0]}" for name in site.technicians]
    return " ".join(
        [site.id.replace(" ", "_"), f"{site.profit:g}", f"{site.service:g}", *filter(None, rules)]
    )


def outcome(export, folder, **options):
    """The jobs as they were read, or None if the list was refused, and all that was said."""
    said = []
    if export.get("team"):
        options["technicians"] = saved(folder, "team.csv", "name\nAna Gil\nBo Ruiz\n")
    try:
        instance = day(export["text"], depot=(52.4, 4.9), service=None, warn=said.append, **options)
    except MotsrppError as error:
        return None, [*said, str(error)]
    return list(map(described, instance.customers)), said
