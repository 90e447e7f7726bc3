"""Set up the checkout's .venv. venv.sh runs it as `set_up_venv.py PROGRAM PART...`.

.venv.lock admits one set-up at a time, and is not empty while .venv may be half made. In .venv/stamps,
`checkout` says where the checkout was, and each installed part has a copy of the pyproject.toml it came from.
"""

import fcntl
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from importlib.metadata import distributions
from pathlib import Path
from typing import BinaryIO

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / ".venv.lock"
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
STAMPS = VENV / "stamps"
CHECKOUT = STAMPS / "checkout"
LOG = VENV / "set-up.log"
FAILED_LOG = VENV / "set-up-failed.log"


class StepFailed(Exception):
    """A step of the set-up failed, and FAILED_LOG says why."""


def main(program: str, *parts: str) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # no traceback; the next run clears up
    try:
        earlier_failure = last_failure()
        with open(LOCK, "ab", buffering=0) as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if is_ready(parts):
                return 0
            if last_failure() not in (earlier_failure, None):
                raise StepFailed  # another stage has just tried: do not wait for the same time-outs again
            if sys.stderr.isatty():
                work = f"adding the extra {', '.join(parts)} to" if is_ready(("base",)) else "setting up"
                print(f"{program}: {work} {VENV}, once; this takes about a minute", file=sys.stderr)
            set_up(parts, lock)
        return 0
    except StepFailed:
        problem, code = f"check the network and pip's configuration, and see {FAILED_LOG}", 3
    except OSError as error:
        problem, code = f"{error}; make the checkout writable, or install the package with pip", 2
    print(f"{program}: cannot set up .venv: {problem}", file=sys.stderr)
    return code


def is_ready(parts: tuple[str, ...]) -> bool:
    wanted = (ROOT / "pyproject.toml").read_bytes()
    return not is_broken() and CHECKOUT.exists() and all(stamp(part) == wanted for part in parts)


def is_broken() -> bool:
    """Whether .venv must be made anew. One that the user made has no stamps, and is kept."""
    moved = CHECKOUT.exists() and Path(os.fsdecode(CHECKOUT.read_bytes()[:-1])).resolve() != ROOT
    return moved or LOCK.stat().st_size > 0 or not PYTHON.exists()


def stamp(part: str) -> bytes | None:
    return (STAMPS / part).read_bytes() if (STAMPS / part).exists() else None


def last_failure() -> int | None:
    try:
        return FAILED_LOG.stat().st_mtime_ns
    except FileNotFoundError:
        return None


def set_up(parts: tuple[str, ...], lock: BinaryIO) -> None:
    wanted = (ROOT / "pyproject.toml").read_bytes()
    anew, in_use = is_broken(), is_ready(("base",))
    extras = [part for part in parts if part != "base"]
    lock.write(b"unfinished\n")
    if anew:
        create(lock)
    try:
        if in_use:
            add(extras, lock)
        else:
            install(extras, lock)
    except StepFailed:
        if not anew:
            lock.truncate(0)  # an update that failed, say offline, must not cost a sound environment
        raise
    STAMPS.mkdir(exist_ok=True)
    CHECKOUT.write_bytes(os.fsencode(ROOT) + b"\n")
    for part in {"base", *parts}:
        (STAMPS / part).write_bytes(wanted)
    lock.truncate(0)


def create(lock: BinaryIO) -> None:
    # The real path outlives both the old .venv and a change in what `python3` means.
    python = os.path.realpath(sys.executable)
    if VENV.exists():
        shutil.rmtree(VENV)
    VENV.mkdir()
    run([python, "-I", "-m", "venv", "--without-pip", VENV], lock)


def install(extras: list[str], lock: BinaryIO) -> None:
    project = f".[{','.join(extras)}]" if extras else "."
    pip_install(["--editable", project], lock)
    # Where PYTHONDONTWRITEBYTECODE is set, every stage would otherwise parse the package again.
    run([PYTHON, "-E", "-m", "compileall", "-qq", "motsrpp"], lock)


def add(extras: list[str], lock: BinaryIO) -> None:
    """Add the extras' libraries, and replace nothing that another stage may be running.

    Installing the project again would remove its commands for a moment, and a new SciPy may want a new numpy.
    """
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]
    folders = [str(folder) for folder in VENV.glob("lib/*/site-packages")]
    kept = [f"numpy=={found.version}" for found in distributions(name="numpy", path=folders)]
    pip_install([*kept, *(library for extra in extras for library in declared[extra])], lock)


def pip_install(arguments: list[str], lock: BinaryIO) -> None:
    # -E: a library that is only on PYTHONPATH must not count as installed.
    run([PYTHON, "-E", "-m", "ensurepip", "--default-pip"], lock)
    run([PYTHON, "-E", "-m", "pip", "install", "--no-input", "--no-user", *arguments], lock)


def run(command: list[str | Path], lock: BinaryIO) -> None:
    """The step shares the lock, so that it is not disturbed if it outlives this process."""
    with open(LOG, "ab") as log:
        done = subprocess.run(command, cwd=ROOT, stdout=log, stderr=log, pass_fds=[lock.fileno()])
    if done.returncode:
        LOG.replace(FAILED_LOG)
        raise StepFailed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
