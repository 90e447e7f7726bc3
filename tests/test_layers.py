"""Imports run one way, and the heavy libraries load only where they are needed."""

import ast
import importlib.util
import re
import sys
import tomllib
from collections import Counter

import pytest

import motsrpp
from motsrpp import __version__
from motsrpp.extras import LIBRARIES
from tests.support import ROOT, shell, succeed
from tools.commands import command_modules, load

FOR_ALL = {"cores", "errors", "extras", "flag_values", "user_cache"}
# What else each layer may import, besides itself. The package's other top-level modules are its API.
BELOW = {**{module: set() for module in FOR_ALL}, "model": set(), "flag_values": {"model"}}
for layer, lower in (
    ("synthetic", ["model"]),
    ("analysis", ["model"]),
    ("formats", ["analysis", "synthetic"]),
    ("maps", ["formats"]),
    ("report", ["maps"]),
    ("batching", ["formats"]),
    ("kernels", ["model"]),
    ("methods", ["kernels", "analysis"]),
    ("papers", ["methods"]),
    ("api", ["papers", "report"]),
    ("cli", ["api", "batching"]),
):
    BELOW[layer] = set(lower).union(*map(BELOW.get, lower))
MOST_MODULES = 18
COMPILER = {"numba", "llvmlite"}
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "motsrpp").rglob("*.py"))
}
each_command = pytest.mark.parametrize("name", command_modules())


def imports_of(module):
    """The modules that `module` imports anywhere, inside functions too."""
    package = ".".join(SOURCES[module].parent.relative_to(ROOT).parts)
    found = set()
    for node in ast.walk(ast.parse(SOURCES[module].read_bytes())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = {f"{origin}.{alias.name}" for alias in node.names} - {"motsrpp.__version__"}
            found |= {name if name in SOURCES else origin for name in names}
    return found


IMPORTS = {module: imports_of(module) for module in SOURCES}


def layer_of(module):
    folder = f"{module}.".split(".")[1]
    return folder if folder in BELOW else "api"


def libraries(modules):
    return {module.partition(".")[0] for module in modules}


def reachable_from(module):
    found, waiting = set(), {module}
    while waiting:
        found |= waiting
        waiting = {imported for name in waiting for imported in IMPORTS.get(name, ())} - found
    return found


def test_imports_run_one_way():
    backwards = [
        f"{module} imports {imported}"
        for module, imports in IMPORTS.items()
        for imported in imports & SOURCES.keys()
        if layer_of(imported) not in {layer_of(module), *FOR_ALL, *BELOW[layer_of(module)]}
    ]
    assert backwards == []


def test_every_folder_is_a_layer_and_hides_no_public_name():
    folders = {path.parent.name for path in (ROOT / "motsrpp").glob("*/__init__.py")}
    assert folders == set(BELOW) - FOR_ALL - {"api"}
    assert not folders & set(motsrpp.__all__)


def test_no_folder_is_a_heap():
    sizes = Counter(path.parent for path in SOURCES.values() if path.name != "__init__.py")
    assert {folder: size for folder, size in sizes.items() if size > MOST_MODULES} == {}


def test_every_library_is_declared():
    requirements = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    declared = {re.match(r"[\w-]+", requirement)[0].replace("-", "_") for requirement in requirements}
    used = libraries(set().union(*IMPORTS.values())) - sys.stdlib_module_names
    assert used - declared - COMPILER - set().union(*LIBRARIES.values()) == {"motsrpp"}


def test_only_kernels_import_numba():
    layers = {layer_of(module) for module, imports in IMPORTS.items() if libraries(imports) & COMPILER}
    assert layers == {"kernels"}


def test_only_the_commands_that_search_can_reach_numba():
    modules = command_modules()
    compiling = {name for name in modules if libraries(reachable_from(modules[name])) & COMPILER}
    assert libraries(reachable_from("motsrpp.methods.default.search")) & COMPILER
    assert compiling <= {"tsrpp-batch", "tsrpp-construct", "tsrpp-evolve", "tsrpp-exact", "tsrpp-vnd"}


@each_command
def test_help_shows_examples_without_loading_numpy_or_numba(name):
    done = shell(f"{name} --help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = libraries(line.rpartition("|")[2].strip() for line in done.stderr.splitlines())
    assert done.returncode == 0
    assert "motsrpp" in loaded
    assert not loaded & {"numpy", *COMPILER}
    assert name in done.stdout.partition("\nexamples:\n")[2]


@each_command
def test_version(name):
    assert succeed(f"{name} --version") == f"{name} {__version__}\n"


@each_command
def test_every_argument_is_explained(name):
    command = load(name)
    assert [argument for argument in command.options + command.positionals if not argument.help] == []
