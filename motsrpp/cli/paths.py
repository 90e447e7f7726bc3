"""tsrpp-paths: say where the examples, man pages and completions are, or link them for the user."""

import argparse
import os
from importlib.metadata import distributions
from pathlib import Path

import motsrpp
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.errors import InputError
from motsrpp.formats.files import output

PACKAGE = Path(motsrpp.__file__).resolve().parent
# Each folder's place in a checkout, and under share/ once installed, as pyproject.toml has it.
FOLDERS = {
    "examples": ("examples", "motsrpp/examples"),
    "man": ("man", "man"),
    "bash": ("completions/bash", "bash-completion/completions"),
    "fish": ("completions/fish", "fish/vendor_completions.d"),
    "zsh": ("completions/zsh", "zsh/site-functions"),
}
LINKED = ("man", "bash", "fish", "zsh")
OURS = ("tsrpp-", "_tsrpp-", "motsrpp.")  # under pip's --user or --prefix, other packages share the folders


def build_parser() -> Parser:
    """The command line of tsrpp-paths."""
    parser = Parser(
        "tsrpp-paths",
        "find the examples, man pages and completions",
        "Print the folders that hold the examples (job lists and cron.sh), the man pages\n"
        "and each shell's completions, however motsrpp was installed.",
        [
            ("list the folders", "tsrpp-paths"),
            ("copy the examples here", 'cp -R "$(tsrpp-paths examples)" .'),
            ("make man and Tab work after uv tool install or pipx install", "tsrpp-paths --link"),
        ],
    )
    parser.add_argument(
        "folder", nargs="?", choices=FOLDERS, help="print only this folder's path (default: list them all)"
    )
    parser.add_argument(
        "--link",
        action="store_true",
        help="link the man pages and completions into $XDG_DATA_HOME, or else ~/.local/share, where man, "
        "bash and fish look for them; print nothing",
    )
    return parser


def run(args: argparse.Namespace) -> None:
    """Print or link the folders."""
    folders = {name: folder_of(name) for name in ([args.folder] if args.folder else FOLDERS)}
    if args.link:
        if args.folder not in (None, *LINKED):
            raise InputError('--link is for man pages and completions; use cp -R "$(tsrpp-paths examples)" .')
        for name in folders.keys() & LINKED:
            link(folders[name], _data_home() / FOLDERS[name][1])
        return
    lines = [str(path) if args.folder else f"{name}\t{path}" for name, path in folders.items()]
    with output(args.output) as file:
        file.write(os.fsencode("\n".join(lines) + "\n"))


def folder_of(name: str) -> Path:
    """Where the folder `name` is. A checkout's own comes first: an editable install's copy goes stale."""
    in_checkout, shared = FOLDERS[name]
    if (PACKAGE.parent / "tools/launcher.sh").exists():
        return PACKAGE.parent / in_checkout
    # Only the installer's record knows where share/ went.
    for installed in distributions(name="motsrpp", path=[str(PACKAGE.parent)]):
        for file in installed.files or ():
            if file.match("share/man/man7/motsrpp.7"):
                return Path(file.locate()).resolve().parents[2] / shared
    raise InputError("this copy of motsrpp lacks its examples and man pages; install it again")


def link(source: Path, target: Path) -> None:
    """Link each of our files in `source` from the same place in `target`. Only links are ever replaced."""
    if source.resolve() == target.resolve():
        return
    try:
        for stale in _our_files(target):
            if stale.is_symlink():
                stale.unlink()
        for file in _our_files(source):
            place = target / file.relative_to(source)
            place.parent.mkdir(parents=True, exist_ok=True)
            place.symlink_to(file)
    except OSError as error:
        place = error.filename2 or error.filename
        raise InputError(f"{place}: cannot link: {error.strerror}; move it, or set XDG_DATA_HOME") from None


def _our_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.name.startswith(OURS))


def _data_home() -> Path:
    for base in (os.environ.get("XDG_DATA_HOME", ""), os.path.expanduser("~/.local/share")):
        if os.path.isabs(base):
            return Path(base)
    raise InputError("this account has no home to link into; set XDG_DATA_HOME")


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)
