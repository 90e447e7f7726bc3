"""What every command shares, seen through tsrpp-gen."""

import os
import pty
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from motsrpp import __version__
from tests.support import records, refuse, shell, succeed

GEN = Path(sys.executable).parent / "tsrpp-gen"
ROWS = "0 0 0\n3 4 5\n"
needs_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")


@pytest.fixture
def waiting(tmp_path):
    """tsrpp-gen -o out, once it has said that it waits for a terminal; and that terminal's keyboard."""
    (tmp_path / "out").write_text("old")
    keyboard, terminal = pty.openpty()
    with subprocess.Popen(
        [GEN, "-o", "out"],
        stdin=terminal,
        stderr=subprocess.PIPE,
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # ignored in a background job
    ) as process:
        try:
            assert select.select([process.stderr], [], [], 60)[0]
            assert b"tsrpp-gen: reading from the terminal" in process.stderr.readline()
            yield process, keyboard
        finally:
            process.kill()
            os.close(keyboard)
            os.close(terminal)


def test_input_can_be_typed_after_the_hint_and_one_ctrl_d_ends_it(waiting, tmp_path):
    process, keyboard = waiting
    os.write(keyboard, f"{ROWS}\x04".encode())
    assert process.wait(20) == 0
    assert records((tmp_path / "out").read_text())[0]["customers"][0]["profit"] == 5


def test_one_ctrl_d_ends_an_empty_input(waiting):
    process, keyboard = waiting
    os.write(keyboard, b"\x04")
    assert process.wait(20) == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_quietly_and_leaves_the_old_output(waiting, tmp_path, number):
    process, _ = waiting
    process.send_signal(number)
    assert (process.wait(20), process.stderr.read()) == (128 + number, b"")
    assert (os.listdir(tmp_path), (tmp_path / "out").read_text()) == (["out"], "old")


def test_a_failure_after_the_first_block_leaves_the_old_output(tmp_path):
    (tmp_path / "out").write_text("old")
    assert "cannot read" in refuse("tsrpp-gen - ./missing -o out", ROWS, cwd=tmp_path)
    assert (os.listdir(tmp_path), (tmp_path / "out").read_text()) == (["out"], "old")


def test_naming_stdout_as_the_output_keeps_what_it_is_appended_to(tmp_path):
    text = succeed("echo old > log; tsrpp-gen -o /dev/stdout >> log; cat log", ROWS, cwd=tmp_path)
    assert text.startswith('old\n{"type":"instance"')


def test_a_closed_pipe_ends_it_quietly():
    assert succeed("tsrpp-gen --random 5000 | head -c 7") == '{"type"'


@needs_full_disk
@pytest.mark.parametrize(("how", "name"), [(">", "stdout"), ("-o", "/dev/full")])
def test_a_full_disk_gives_one_line(how, name):
    assert f"{name}: cannot write: No space left" in refuse(f"tsrpp-gen {how} /dev/full", ROWS)


def test_bad_usage_is_one_line_in_which_the_users_text_stays_text():
    line = refuse("tsrpp-gen $'--ran\\e[2J\\n'")
    assert line == "tsrpp-gen: unrecognized arguments: --ran\\x1b[2J\\n; see tsrpp-gen --help\n"


def test_version():
    assert succeed("tsrpp-gen --version") == f"tsrpp-gen {__version__}\n"


def test_help_has_examples_and_imports_nothing_heavy():
    done = shell("tsrpp-gen --help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, "examples:" in done.stdout) == (0, True)
    assert "argparse" in done.stderr
    assert "numpy" not in done.stderr
