"""Running tsrpp-gen on a job list, in this process."""

import re
import shlex
from pathlib import Path
from typing import NamedTuple

from motsrpp.cli import gen
from motsrpp.formats.stream.blocks import read_stream
from tests.cli.in_process import call

CASES = Path(__file__).with_name("cases")  # all made up
DAY = "--depot 52.40,4.90 --start 08:00"
_FLAGS = r"""(?:--[a-z-]+ (?:'[^']*'(?:\\''[^']*')*|"[^"]*"|[\w:/-]+) ?)+"""


class Run(NamedTuple):
    code: int
    instance: object
    said: str

    @property
    def jobs(self):
        return {site.id: site for site in self.instance.customers}

    @property
    def aside(self):
        return {job.site.id: job.reason for job in self.instance.set_aside}

    @property
    def advice(self):
        """Each run of flags that the warnings offer, as printed."""
        return [flags.strip() for flags in re.findall(rf"(?:add|or|as in) ({_FLAGS})", self.said)]


def runner(folder, capsys):
    """A function that runs a command line in `folder`, after writing `files` there as NAME.csv."""

    def run(line, **files):
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text)
        paths = {path.name: path for place in (CASES, folder) for path in place.iterdir()}
        out = folder / "out.ndjson"
        code, _, said = call(gen, capsys, *(paths.get(word, word) for word in shlex.split(line)), "-o", out)
        if code or "--explain" in line:
            return Run(code, None if code else out.read_text(), said)
        (front,) = read_stream(str(out))
        return Run(code, front.instance, said)

    return run
