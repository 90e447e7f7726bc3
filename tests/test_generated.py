"""The man pages and completions are current, and work in groff and in the shells themselves."""

import argparse
import os
import pty
import select
import shlex
import shutil
import subprocess
from contextlib import contextmanager

import pytest

from motsrpp.cli.shared.command import Parser
from tests.support import ROOT
from tools.commands import command_modules, describe, load
from tools.generate import OVERVIEW, files_of, leftovers, write_files
from tools.man_page import overview_page

CURE = "run `.venv/bin/python -m tools.generate`"
AWKWARD = r"""a [list]: it's "$HOME", `id`, \n, ~ and 2 × 3"""
LONG_EXAMPLE = (
    "demo --label 'a --b | c' --format csv --column profit=Price --column id=Job --open | demo -o out"
)
each_command = pytest.mark.parametrize("name", command_modules())

# What is typed before Tab, and the arguments that the command then gets.
COMPLETIONS = {
    "--fo": "<--format>",
    "--format g": "<--format><geojson>",
    "--format=c": "<--format=csv>",
    "--alpha r": "<--alpha><random>",
    "--label my": "<--label><my>",
    "-o my": "<-o><my day.csv>",
    "--output=my": "<--output=my day.csv>",
    "--open my": "<--open><my day.csv>",
    "--column a --col": "<--column><a><--column>",
    "--hid": "<--hid>",
}
SHELLS = {
    "bash": ("bash --norc --noprofile", "source completions/bash/demo"),
    "zsh": ("zsh -f", "fpath=($PWD/completions/zsh $fpath); autoload compinit; compinit -u -D"),
}


def needs(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def rendered(page):
    needs("groff")
    return output_of("groff", "-man", "-ww", "-Tutf8", "-P-cbou", page)


@pytest.fixture
def demo(tmp_path):
    """A folder with a file to complete, and the generated files of a command that has a bit of everything."""
    description = f"First.\n.dot {AWKWARD}\n\nColumns:\n  id   a name\n  lat  degrees"
    parser = Parser("demo", "show a thing", description, [("try it", LONG_EXAMPLE)])
    parser.add_streams()
    group = parser.add_argument_group("the looks")
    group.add_argument("--format", choices=["csv", "geojson"], default="csv", help="100%% of %(default)s")
    group.add_argument("--alpha", metavar="0..1|random", help="greed")
    group.add_argument("--label", metavar="A:B", help=AWKWARD)
    group.add_argument("--column", action="append", help="a column")
    group.add_argument("--open", action="store_true", help="do not return")
    group.add_argument("--hidden", help=argparse.SUPPRESS)
    write_files(describe(parser), tmp_path)
    (tmp_path / "my day.csv").touch()
    return tmp_path


@contextmanager
def terminal(command, folder):
    """Yield a function that types a line into an interactive shell, and returns its output within {{ }}."""
    keyboard, screen = pty.openpty()
    env = {"PATH": os.environ["PATH"], "HOME": str(folder), "TERM": "dumb", "INPUTRC": os.devnull}
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], screen)
    process = subprocess.Popen(command.split(), cwd=folder, env=env, start_new_session=True, **streams)

    def enter(line):
        os.write(keyboard, f"{line}\n".encode())
        shown = b""
        while b"}}" not in shown:
            assert select.select([keyboard], [], [], 60)[0], shown
            shown += os.read(keyboard, 4096)
        return shown.decode().partition("{{")[2].partition("}}")[0]

    try:
        yield enter
    finally:
        process.kill()
        process.wait()
        os.close(keyboard)
        os.close(screen)


@each_command
def test_generated_files_are_current(name):
    for path, text in files_of(load(name)).items():
        assert (ROOT / path).exists() and (ROOT / path).read_text("utf-8") == text, f"{path} is stale; {CURE}"


def test_no_file_outlives_its_command():
    assert not leftovers(), CURE


@each_command
def test_man_page_renders_every_flag_without_a_warning(name):
    words = rendered(ROOT / f"man/man1/{name}.1").replace(",", " ").split()
    assert {flag for option in load(name).options for flag in option.flags} <= set(words)


def test_man_page_keeps_text_as_written(demo):
    page = rendered(demo / "man/man1/demo.1")
    flowed = " ".join(page.split())
    assert "demo [OPTION]... [FILE]..." in flowed
    assert f"First. .dot {AWKWARD}" in flowed
    assert "The looks --format csv|geojson 100% of csv" in flowed
    assert "id   a name\n" in page
    assert "--hidden" not in page


def test_man_page_folds_a_long_example_into_the_same_command(demo):
    example = rendered(demo / "man/man1/demo.1").partition("Try it:")[2].partition("EXIT STATUS")[0]
    assert max(map(len, example.splitlines())) <= 80
    assert shlex.split(example.replace("\\\n", "")) == shlex.split(LONG_EXAMPLE)


@pytest.mark.parametrize("shell", SHELLS)
def test_tab_completes_flags_choices_and_files(demo, shell):
    needs(shell)
    command, set_up = SHELLS[shell]
    (demo / "show").write_text("demo() { printf '{{'; printf '<%s>' \"$@\"; echo '}}'; }\n")
    with terminal(command, demo) as enter:
        enter(f"{set_up}; . ./show; demo")
        got = {typed: enter(f"demo {typed}\t") for typed in COMPLETIONS}
    # zsh puts = after a flag that takes a value.
    assert {typed: arguments.replace("=>", ">") for typed, arguments in got.items()} == COMPLETIONS


def test_fish_completes_flags_choices_and_files(demo):
    needs("fish")

    def offers(typed):
        script = f"function demo; end; source completions/fish/demo.fish; complete -C 'demo {typed}'"
        return output_of("fish", "-N", "-c", script, cwd=demo, env={**os.environ, "HOME": str(demo)})

    assert offers("--la") == f"--label\t{AWKWARD}\n"
    assert offers("--format g") == "geojson\t100% of csv\n"
    assert offers("--label my") == ""
    assert offers("-o my").split("\t")[0].strip() == offers("my").strip() == "my day.csv"


@each_command
def test_bash_offers_every_flag(name):
    script = f'. completions/bash/{name}; _{name.replace("-", "_")} {name} - {name}; echo "${{COMPREPLY[@]}}"'
    flags = [flag for option in load(name).options for flag in option.flags]
    assert output_of("bash", "-c", script, cwd=ROOT).split() == flags


def test_the_overview_is_current_and_names_every_command():
    assert OVERVIEW.read_text("utf-8") == overview_page(map(load, command_modules())), CURE
    text = rendered(OVERVIEW)
    assert [name for name in command_modules() if f"{name}(1)" not in text] == []
