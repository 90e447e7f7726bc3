"""Running seeded cases, and taking what a reader accepts through every stage.

TSRPP_FUZZ multiplies the number of cases, and TSRPP_FUZZ_SEED chooses other ones.
"""

import faulthandler
import io
import os
import random
import sys
import traceback
import warnings
from contextlib import contextmanager, redirect_stderr, suppress
from functools import cache
from importlib import import_module
from xml.etree import ElementTree

import orjson
import pytest

from motsrpp.analysis.audit import audit
from motsrpp.errors import MotsrppError
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.methods.default.construct import construct
from motsrpp.methods.default.search import search
from motsrpp.papers.morante.vnd import paper_vnd
from tests.support import stream_of

SCALE, SEED = float(os.environ.get("TSRPP_FUZZ", 1)), os.environ.get("TSRPP_FUZZ_SEED", "0")
PATIENCE = 150  # seconds, for a case of a tenth of one, which may have to wait for a compile
# Command lines, each with what must be able to parse its output.
FOR_FRONTS = (
    ("check --format table", None),
    ("metrics", orjson.loads),
    ("metrics --bounds reference --format csv", None),
    ("pick --format table", None),
    ("pick --shift 200 --format table", None),
    ("report", None),
    ("report --format svg", ElementTree.fromstring),
    ("export --format points", None),
)
FOR_PLANS = (
    ("report --format svg", ElementTree.fromstring),
    ("export --format csv", None),
    ("export --format geojson", orjson.loads),
    ("export --format gpx", ElementTree.fromstring),
    ("export --format ics --date 2025-03-30 --timezone Europe/Madrid", None),
    ("export --format vrplib", None),
    ("export --format unserved --reasons", None),
)


def fuzz(name, cases, folder, make, attempt):
    """Call `attempt(path)` on files from `make(rng)`. Gives how many it took without a MotsrppError.

    Fails with one case for each place where anything else was raised; their files stay in `folder`.
    """
    taken, failures = 0, {}
    for case in range(max(1, round(cases * SCALE))):
        path = folder / f"case-{case}"
        path.write_bytes(make(random.Random(f"{name} {SEED} {case}")))
        try:
            with _watched(), suppress(MotsrppError):
                attempt(path)
                taken += 1
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic in Rust is no Exception
            where = traceback.extract_tb(error.__traceback__)[-1]
            report = f"{path}\n{''.join(traceback.format_exception(error, limit=-4))}"
            failures.setdefault((where.filename, where.lineno), report)
        else:
            path.unlink()
    if failures:
        pytest.fail("\n".join(failures.values()), pytrace=False)
    return taken


@contextmanager
def _watched():
    """A warning is a fault, as a user would see it. A hang ends the process, since a kernel may hold it."""
    faulthandler.dump_traceback_later(PATIENCE, exit=True, file=sys.__stderr__)
    try:
        with warnings.catch_warnings(), redirect_stderr(io.StringIO()):
            warnings.simplefilter("error")
            yield
    finally:
        faulthandler.cancel_dump_traceback_later()


@cache
def _command(name):
    module = import_module(f"motsrpp.cli.{name}")
    return module.run, module.build_parser()


def command(line, *words, output):
    """The bytes that tsrpp-`line` writes to `output`. Raises what it raises."""
    name, *flags = line.split()
    run, parser = _command(name)
    run(parser.parse_args([*map(str, words), *flags, "-o", str(output)]))
    return output.read_bytes()


def through_every_stage(path):
    """Show the stream in `path` as it is, then solve it, audit that, and show that."""
    *_, front = read_stream(str(path))
    again = path.with_name("again")
    again.write_text(stream_of(front))
    assert_reads_back(again)
    _show(path)
    for solved in _solved(front):
        assert solved.solutions
        assert audit(solved).problems == []
        again.write_text(stream_of(solved))
        assert_reads_back(again)
    _show(again)


def assert_reads_back(path):
    """What we wrote, we must not refuse."""
    try:
        assert stream_of(*read_stream(str(path))).encode() == path.read_bytes()
    except MotsrppError as error:
        raise AssertionError(f"our own stream is refused: {error}") from None


def _solved(front):
    with suppress(MotsrppError):
        yield construct(front, alpha=None, repeats=2, max_solutions=30)
    with suppress(MotsrppError):
        yield paper_vnd(front, threads=1, max_solutions=30)
    with suppress(MotsrppError):
        yield search(front, effort=0.002, threads=1, max_solutions=30)


def _show(path):
    plan = path.with_name("plan")
    _write_each(FOR_FRONTS, path)
    with suppress(MotsrppError):
        command("pick", path, output=plan)
        _write_each(FOR_PLANS, plan)
    _write_each(FOR_PLANS, path)  # an edited plan need not go through tsrpp-pick


def _write_each(lines, path):
    for line, parse in lines:
        with suppress(MotsrppError):
            written = command(line, path, output=path.with_name("out"))
            for part in written.splitlines() if line == "metrics" else [written]:
                assert parse is None or parse(part) is not None
