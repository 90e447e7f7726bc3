"""The launchers, in a scratch checkout with real environments and a stand-in for pip."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from tests.support import ROOT
from tools.commands import command_modules

# `python -m pip` prefers a pip.py in the working folder. Files named hold and offline steer this one.
FAKE_PIP = """
import os, pathlib, sys, time
with open("installs", "a") as installs:
    print(*(word for word in sys.argv[2:] if not word.startswith("--")), file=installs)
print("noise", sys.stdin.read())
print("noise", file=sys.stderr)
while os.path.exists("hold"):
    time.sleep(0.01)
if os.path.exists("offline"):
    sys.exit("no network")
for name in ("gen", "construct", "vnd", "pick", "geocode") if "--editable" in sys.argv else ():
    script = f"import sys; print(sys.stdin.read() + {name!r}, *sys.argv[1:], sep='/', end=' ')"
    pathlib.Path(sys.prefix, "bin", f"tsrpp-{name}").write_text(script + "; sys.exit(sys.argv.count('fail'))")
"""
PYPROJECT = """
[project.optional-dependencies]
maps = ["osmium>=4", "scipy"]
test = ["pytest"]
"""
MAP_PIPELINE = "bin/tsrpp-geocode | bin/tsrpp-gen | bin/tsrpp-vnd --osm a | bin/tsrpp-pick --osm=a"
PIPELINE = "bin/tsrpp-gen | bin/tsrpp-construct | bin/tsrpp-vnd | bin/tsrpp-pick"


class Checkout:
    def __init__(self, root):
        self.root = root
        self.env = {"PATH": os.defpath, "TSRPP_PYTHON": sys.executable}  # as bare as cron's

    def start(self, script):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        command = [shutil.which("bash"), "-o", "pipefail", "-c", script]
        return subprocess.Popen(
            command, cwd=self.root, env=self.env, text=True, start_new_session=True, **pipes
        )

    def run(self, script="bin/tsrpp-gen", stdin=""):
        return finish(self.start(script), stdin)

    def installs(self):
        log = self.root / "installs"
        return log.read_text().splitlines() if log.exists() else []

    def start_held(self, script="bin/tsrpp-gen"):
        """Start `script`, and return once pip is at work, where it stays until `release`."""
        before = self.installs()
        (self.root / "hold").touch()
        process = self.start(script)
        while self.installs() == before:
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.01)
        return process

    def release(self):
        (self.root / "hold").unlink(missing_ok=True)

    def change_pyproject(self):
        with open(self.root / "pyproject.toml", "a") as file:
            file.write("# changed\n")


def finish(process, stdin=""):
    stdout, stderr = process.communicate(stdin, timeout=120)
    return process.returncode, stdout, stderr


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path / "a folder's $name"
    for folder in ("bin", "tools"):
        shutil.copytree(ROOT / folder, root / folder, symlinks=True)
    (root / "tests").mkdir()
    shutil.copy(ROOT / "tests/run", root / "tests")
    (root / "pyproject.toml").write_text(PYPROJECT)
    (root / "pip.py").write_text(FAKE_PIP)
    (root / "ensurepip.py").touch()
    made = Checkout(root)
    yield made
    made.release()


@pytest.fixture
def used(checkout):
    """A checkout that is set up, with a file in .venv that shows whether it is later made anew."""
    assert checkout.run() == (0, "gen ", "")
    (checkout.root / ".venv/mine").touch()
    return checkout


def test_every_command_has_a_launcher():
    links = {path.name: os.readlink(path) for path in (ROOT / "bin").iterdir()}
    assert links == dict.fromkeys(command_modules(), "../tools/launcher.sh")


def test_four_stages_set_up_once_and_leave_the_stream_alone(checkout):
    assert checkout.run(PIPELINE, "input ") == (0, "input gen construct vnd pick ", "")
    assert checkout.installs() == ["."]


def test_a_ready_checkout_passes_on_arguments_and_status_without_looking_for_python(used):
    used.env["TSRPP_PYTHON"] = "absent"
    assert used.run("bin/tsrpp-pick 'a b' '' '*' fail") == (1, "pick/a b//*/fail ", "")


@pytest.mark.parametrize(
    "script",
    [
        "cd bin && sh tsrpp-vnd",
        "PATH=$PWD/bin:$PATH && cd / && tsrpp-vnd",
        'ln -s "$PWD/bin/tsrpp-vnd" ../first && cd .. && ln -s first second && ./second',
        'ln -s "$PWD/bin" ../linked && ../linked/tsrpp-vnd',
        'ln -s "$PWD" ../linked && cd ../linked && bin/tsrpp-vnd',
    ],
)
def test_any_way_to_a_launcher_finds_the_same_environment(checkout, script):
    assert checkout.run(script) == checkout.run("bin/tsrpp-vnd") == (0, "vnd ", "")
    assert checkout.installs() == ["."]


@pytest.mark.parametrize("command", ["geocode", "pick --osm a", "vnd x --osm=a"])
def test_the_map_libraries_come_on_first_need(checkout, command):
    assert checkout.run(f"bin/tsrpp-{command} && bin/tsrpp-gen && bin/tsrpp-{command}")[::2] == (0, "")
    assert checkout.installs() == [".[maps]"]


def test_help_and_a_file_named_like_the_flag_need_no_map_libraries(used):
    assert used.run("bin/tsrpp-geocode --help && bin/tsrpp-pick --osmosis -- --osm")[::2] == (0, "")
    assert used.installs() == ["."]


def test_stages_that_start_together_install_the_map_libraries_once(checkout):
    assert checkout.run(MAP_PIPELINE) == (0, "geocode gen vnd/--osm/a pick/--osm=a ", "")
    assert checkout.installs() in ([".[maps]"], [".", "osmium>=4 scipy"])


def test_adding_the_map_libraries_replaces_nothing_that_other_stages_run(used):
    (libraries,) = used.root.glob(".venv/lib/*/site-packages")
    (libraries / "numpy-2.1.dist-info").mkdir()
    (libraries / "numpy-2.1.dist-info/METADATA").write_text("Name: numpy\nVersion: 2.1\n")
    assert used.run(MAP_PIPELINE)[::2] == (0, "")
    assert used.installs() == [".", "numpy==2.1 osmium>=4 scipy"]


def test_a_changed_pyproject_updates_in_place(used):
    used.change_pyproject()
    assert used.run() == used.run() == (0, "gen ", "")
    assert used.installs() == [".", "."]
    assert (used.root / ".venv/mine").exists()


def test_an_environment_that_the_user_made_is_kept(used):
    shutil.rmtree(used.root / ".venv/stamps")
    assert used.run() == (0, "gen ", "")
    assert used.installs() == [".", "."]
    assert (used.root / ".venv/mine").exists()


def test_a_copied_or_moved_checkout_gets_its_own_environment(used):
    copy = Checkout(shutil.copytree(used.root, used.root.with_name("copy"), symlinks=True))
    moved = Checkout(used.root.rename(used.root.with_name("moved")))
    for checkout in (copy, moved):
        assert checkout.run() == (0, "gen ", "")
        assert not (checkout.root / ".venv/mine").exists()


def test_an_environment_whose_python_is_gone_is_made_anew(used):
    (used.root / ".venv/bin/python").unlink()
    (used.root / ".venv/bin/python").symlink_to("uninstalled")
    assert used.run() == (0, "gen ", "")


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_set_up_starts_over(used, interruption):
    process = used.start_held("tests/run")
    os.killpg(process.pid, interruption)
    assert finish(process)[1:] == ("", "")
    used.release()
    assert used.run() == (0, "gen ", "")
    assert not (used.root / ".venv/mine").exists()


def test_a_failed_set_up_says_where_to_look_and_is_tried_again(checkout):
    (checkout.root / "offline").touch()
    code, stdout, stderr = checkout.run()
    log = checkout.root.resolve() / ".venv/set-up-failed.log"
    assert (code, stdout, stderr.count("\n")) == (3, "", 1)
    assert stderr.startswith("tsrpp-gen: ") and str(log) in stderr
    assert "no network" in log.read_text()
    (checkout.root / "offline").unlink()
    assert checkout.run() == (0, "gen ", "")


def test_a_failed_update_costs_nothing(used):
    (used.root / "offline").touch()
    assert used.run("tests/run")[0] == 3
    assert used.run() == (0, "gen ", "")
    assert (used.root / ".venv/mine").exists()


def test_an_old_python_is_passed_over_or_refused(checkout, tmp_path):
    old = tmp_path / "python3"
    old.write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "import sys; sys.version_info = (3, 10); $3"\n')
    old.chmod(0o755)
    checkout.env["TSRPP_PYTHON"] = str(old)
    refusal = "tsrpp-gen: TSRPP_PYTHON is not Python 3.11 or newer; correct it or unset it\n"
    assert checkout.run() == (2, "", refusal)
    (tmp_path / "python3.13").symlink_to(os.path.realpath(sys.executable))
    checkout.env = {"PATH": f"{tmp_path}:{os.defpath}"}
    assert checkout.run() == (0, "gen ", "")


def test_a_python_without_venv_names_the_package(checkout, tmp_path):
    bare = tmp_path / "python3"
    bare.write_text('#!/bin/sh\ncase "$*" in *ensurepip*) exit 1 ;; esac\n')
    bare.chmod(0o755)
    checkout.env["TSRPP_PYTHON"] = str(bare)
    code, stdout, stderr = checkout.run()
    assert (code, stdout, stderr.count("\n")) == (2, "", 1)
    assert "python3-venv" in stderr


def test_the_test_runner_adds_its_libraries_once_and_passes_arguments_on(used):
    (used.root / "pytest.py").write_text("import sys; print(sys.argv[1:])")
    expected = (0, "['--numprocesses=auto', '--maxprocesses=4', '--dist=worksteal', '-k', 'a or b']\n", "")
    assert used.run("tests/run -k 'a or b'") == used.run("cd tests && ./run -k 'a or b'") == expected
    assert used.run() == (0, "gen ", "")
    assert used.installs() == [".", "pytest"]
