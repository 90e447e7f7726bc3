"""Compiling, caching and calling kernels."""

import os
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import ClassVar

import pytest

from motsrpp import read_jobs
from motsrpp.kernels.random_numbers import RandomGenerator, between
from motsrpp.kernels.runtime import loader, marks
from motsrpp.kernels.runtime.marks import entry, specialised
from motsrpp.kernels.runtime.structs import Case, Floats, Struct
from motsrpp.papers.morante.vnd import paper_vnd
from tests.solver_support import routes_of, searched
from tests.support import ROOT, random_instance, refuse, shell, stream_of, succeed, worked_example


class Scale(Struct):
    factor: int
    offset: int
    values: Floats

    _assumed: ClassVar = {Case.USUAL: {"offset": 0}, Case.PLAINEST: {"factor": 1}}


@specialised(Case.USUAL, Case.PLAINEST)
def scaled(scale: Scale, index: int) -> float:
    return scale.factor * scale.values[index] + scale.offset


@entry
def roll(rng: RandomGenerator, sides: int) -> int:
    return between(rng, 1, sides)


def roll_afresh():
    """Load `roll` as a new process would, and check that it works."""
    assert entry(roll.function)(RandomGenerator(), 1) == 1


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """The compiles that happen, with an empty cache in `tmp_path`."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    done, compile_entry = [], loader._compile
    monkeypatch.setattr(loader, "_compile", lambda *what: done.append(what) or compile_entry(*what))
    return done


def cached(folder):
    return [path for path in folder.rglob("roll_*") if not path.suffix]


def test_dice_are_fair_and_repeatable():
    rng, again = RandomGenerator(state=7), RandomGenerator(state=7)
    rolls = [roll(rng, 6) for _ in range(6000)]
    assert all(900 < rolls.count(side) < 1100 for side in range(1, 7))
    assert [roll(again, 6) for _ in range(20)] == rolls[:20]


@pytest.mark.parametrize(
    ("factor", "offset", "case"),
    [(1, 0, Case.PLAINEST), (3, 0, Case.USUAL), (1, 2, Case.ANY), (3, 2, Case.ANY)],
)
def test_a_specialised_entry_chooses_its_copy_by_the_values(factor, offset, case):
    scale = Scale(factor=factor, offset=offset, values=[2, 5])
    assert (scale.case(), scaled(scale, 1)) == (case, 5 * factor + offset)


def assert_copies_agree(fronts, case, monkeypatch):
    """`fronts` runs in `case`, and gives the same in each more general one."""

    def outcome():
        return [(routes_of(front), front.stages[-1]["evaluations"]) for front in fronts()]

    chosen, case_of = [], Struct.case
    monkeypatch.setattr(Struct, "case", lambda self: chosen.append(case_of(self)) or chosen[-1])
    special = outcome()
    assert set(chosen) == {case}
    for general in list(Case)[:case]:
        monkeypatch.setattr(Struct, "case", lambda self, general=general: general)
        assert outcome() == special


@pytest.mark.parametrize("objectives", [("cost", "latency", "profit"), ("revenue",), ("profit",)])
def test_the_plainest_copy_agrees_with_the_others(objectives, monkeypatch):
    instance = random_instance(1, 30, objectives=objectives, max_cost=400)
    assert_copies_agree(
        lambda: (searched(instance), paper_vnd(instance, threads=1, keep_all=True)),
        Case.PLAINEST,
        monkeypatch,
    )


def test_the_usual_copy_agrees_with_the_general_one(monkeypatch):
    instance = read_jobs(ROOT / "examples/jobs.csv", depot=(37.389, -5.984), start=8 * 60, shift=8 * 60)
    assert instance.has_windows
    assert_copies_agree(lambda: [searched(instance)], Case.USUAL, monkeypatch)


def test_an_entry_is_compiled_once(compiles, tmp_path):
    roll_afresh()
    roll_afresh()
    assert (len(compiles), len(cached(tmp_path / "cache"))) == (1, 1)


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda code: code[:-40], lambda code: code[:200] + code[200:][::-1]]
)
def test_a_damaged_file_is_compiled_again_and_mended(damage, compiles, tmp_path):
    roll_afresh()
    (path,) = cached(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    roll_afresh()
    roll_afresh()
    assert len(compiles) == 2


def test_the_file_of_another_entry_is_not_run(compiles, tmp_path):
    roll_afresh()
    (path,) = cached(tmp_path)
    assert loader._saved(path)
    assert not loader._saved(path.rename(path.with_name("other_0")))


def test_of_eight_that_start_together_one_compiles(compiles, monkeypatch):
    together, done = threading.Barrier(8), []
    writable = loader.writable_folder
    # Each has found the cache empty before any goes on. File locks hold between threads too.
    monkeypatch.setattr(loader, "writable_folder", lambda name: (together.wait(60), writable(name))[1])
    monkeypatch.setattr(loader, "_compile", lambda *what: done.append(what) or b"code")
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda _: loader._object_code(roll, "roll_0", False), range(8)))
    assert (found, len(done)) == ([b"code"] * 8, 1)


def test_on_a_full_disk_it_still_runs(compiles, monkeypatch):
    write = Path.write_bytes
    monkeypatch.setattr(Path, "write_bytes", lambda _, data: write(Path("/dev/full"), data))
    roll_afresh()
    assert len(compiles) == 1


def test_a_change_to_any_kernel_compiles_again(compiles, monkeypatch):
    roll_afresh()
    monkeypatch.setattr(marks, "sources_digest", lambda source: b"other")
    roll_afresh()
    assert len(compiles) == 2


def test_without_a_home_the_cache_is_temporary(compiles, tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.setattr(os.path, "expanduser", lambda path: path)  # as for an account that has no home
    roll_afresh()
    roll_afresh()
    assert (len(compiles), len(cached(tmp_path / f"motsrpp-{os.getuid()}"))) == (1, 1)


def test_with_nowhere_to_write_it_still_runs(compiles, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not hold back root
    roll_afresh()
    assert (len(compiles), cached(tmp_path)) == (1, [])


def test_a_read_only_cache_is_still_read(compiles, monkeypatch):
    roll_afresh()
    monkeypatch.setattr(os, "access", lambda *_: False)
    roll_afresh()
    assert len(compiles) == 1


def test_cached_code_runs_without_numba():
    loader.address_of(roll, Case.ANY)
    script = (
        "import sys, tests.kernels.runtime.test_runtime as t; t.roll_afresh(); print('numba' in sys.modules)"
    )
    assert succeed(f'"{sys.executable}" -c "{script}"', cwd=ROOT) == "False\n"


def test_the_key_tells_versions_of_the_compiler_apart(monkeypatch):
    assert f'"{version("numba")}"'.encode() in loader._numba_version()
    keys = {loader.cache_key(roll, Case.ANY)}
    monkeypatch.setattr(loader, "_numba_version", lambda: b"other")
    keys.add(loader.cache_key(roll, Case.ANY))
    monkeypatch.setattr(loader.llvmlite, "__version__", "other")
    keys.add(loader.cache_key(roll, Case.ANY))
    assert len(keys) == 3


def test_where_executable_memory_is_forbidden_one_line_says_so():
    # Linux's PR_SET_MDWE, which systemd's MemoryDenyWriteExecute uses. It holds for the child alone.
    forbid = "import ctypes, os, sys; ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) and sys.exit(77)"
    command = f"python -c '{forbid}; os.execvp(sys.argv[1], sys.argv[1:])'"
    if shell(f"{command} true").returncode:
        pytest.skip("forbidding executable memory needs Linux 6.3")
    assert "MemoryDenyWriteExecute=no" in refuse(f"{command} tsrpp-construct", stream_of(worked_example()))


def test_with_numba_switched_off_one_line_says_so(tmp_path):
    env = {"NUMBA_DISABLE_JIT": "1", "XDG_CACHE_HOME": str(tmp_path), "TMPDIR": str(tmp_path)}
    assert "NUMBA_DISABLE_JIT" in refuse("tsrpp-construct", stream_of(worked_example()), env=env)
