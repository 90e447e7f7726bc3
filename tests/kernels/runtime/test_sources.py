"""An edit to anything that an entry uses changes its cache key."""

import inspect
import re
import shutil
from pathlib import Path

import pytest

from motsrpp.kernels.runtime import loader, sources
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Case
from tests.support import ROOT, succeed
from tests.test_layers import SOURCES, reachable_from
from tools.precompile import entries

PACKAGE = ROOT / "motsrpp"
ENTRIES = entries()


def files_called(marked, seen):
    """The files of the kernels and classes that `marked` names, by its bytecode, not its imports."""
    seen.add(marked)
    function = marked.function
    files = {Path(inspect.getfile(function))}
    named = [function.__globals__.get(name) for name in function.__code__.co_names]
    for value in (*named, *function.__annotations__.values()):
        if isinstance(value, kernel) and value not in seen:
            files |= files_called(value, seen)
        elif inspect.isclass(value) and value.__module__ in SOURCES:
            files.add(SOURCES[value.__module__])
    return files


def key_now(marked):
    return loader.cache_key(entry(marked.function), Case.ANY)


def test_every_entry_is_found():
    marked = sum(len(re.findall("@entry|@specialised", path.read_text("utf-8"))) for path in SOURCES.values())
    assert len(ENTRIES) == marked
    assert {name.split(".")[1] for name in ENTRIES} == {"kernels", "papers"}


@pytest.mark.parametrize("name", ENTRIES)
def test_editing_any_source_of_an_entry_changes_its_key(name, monkeypatch):
    marked, read = ENTRIES[name], sources._read
    imported = {SOURCES[module] for module in reachable_from(marked.function.__module__) & SOURCES.keys()}
    used, key = imported | files_called(marked, set()), key_now(marked)
    assert SOURCES["motsrpp.kernels.runtime.compiler"] in used
    missed = []
    for edited in used:
        monkeypatch.setattr(
            sources, "_read", lambda path, edited=edited: read(path) + b"#" * (path == edited)
        )
        missed += [edited] * (key_now(marked) == key)
    assert missed == []


@pytest.mark.parametrize("name", ENTRIES)
def test_a_key_covers_no_command_and_no_paper_that_the_entry_does_not_use(name):
    folders = {
        path.relative_to(PACKAGE).parts[0]
        for path in sources.sources_behind(SOURCES[name.rpartition(".")[0]])
    }
    assert "cli" not in folders
    assert ("papers" in folders) == (".papers." in name)


def test_a_real_edit_to_a_paper_s_kernel_changes_its_key_and_a_move_of_the_package_does_not(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "motsrpp")
    marked = ENTRIES["motsrpp.papers.ren.idls_kernel.run_rounds"]
    (tmp_path / "key.py").write_text(
        "from motsrpp.kernels.runtime.loader import cache_key\n"
        "from motsrpp.kernels.runtime.structs import Case\n"
        "from motsrpp.papers.ren.idls_kernel import run_rounds\n"
        "print(cache_key(run_rounds, Case.ANY))\n"
        "print('# edited', file=open('motsrpp/papers/ren/evns.py', 'a'), flush=True)\n"
        "print(cache_key(run_rounds, Case.ANY))\n"
    )
    moved, still_running, edited, _ = succeed("python key.py && python key.py", cwd=tmp_path).split()
    assert loader.cache_key(marked, Case.ANY) == moved == still_running != edited


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("from motsrpp.kernels.nearest import a", "motsrpp/kernels/nearest.py"),
        ("from motsrpp.kernels import (\n    nearest,\n)", "motsrpp/kernels/nearest.py"),
        ("from motsrpp.kernels import routes", "motsrpp/kernels/routes/plan.py"),
        ("from motsrpp import Instance", "motsrpp/model/instance.py"),
        ("import motsrpp.kernels.nearest", "motsrpp/kernels/nearest.py"),
        ("import math, motsrpp.kernels.nearest as near", "motsrpp/kernels/nearest.py"),
        ("if True:\n    from motsrpp.kernels.nearest import a", "motsrpp/kernels/nearest.py"),
        ("from .sibling import a", "paper/sibling.py"),
        ("from . import sibling", "paper/sibling.py"),
        ("from ..other.cousin import a", "other/cousin.py"),
        ("from .sibling import a", "other/cousin.py"),
    ],
)
def test_every_form_of_import_is_followed(statement, file, tmp_path):
    texts = {
        "paper/kernel.py": statement,
        "paper/sibling.py": "from ..other import cousin",
        "other/cousin.py": "",
    }
    for path, text in texts.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text(text)
    assert (tmp_path if file in texts else ROOT) / file in sources.sources_behind(
        tmp_path / "paper/kernel.py"
    )
