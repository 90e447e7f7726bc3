"""The source files on which an entry's machine code depends. One that is missed means stale code.

Every start of a search pays for this, so imports are found by a pattern and not by parsing.
"""

import hashlib
import re
import sys
from functools import cache
from pathlib import Path

PACKAGE = __name__.partition(".")[0]
IMPORT = re.compile(rb"\n[ \t]*(?:from[ \t]+([\w.]+)[ \t]*import\b|import[ \t]([^\n#]*))")


def sources_digest(source: Path) -> bytes:
    """It changes with any of `sources_behind(source)`, and not with the package's place on disk."""
    digest = hashlib.sha256(_read(source))
    for path in sorted(sources_behind(source) - {source}, key=str):
        digest.update(path.name.encode() + _read(path))
    return digest.digest()


def sources_behind(source: Path) -> set[Path]:
    """`source`, and each of our modules that it imports, however indirectly. The compiler is one of them."""
    found: set[Path] = set()
    waiting = [source]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return found


@cache
def _imported_by(source: Path) -> list[Path]:
    root = Path(sys.modules[PACKAGE].__path__[0])
    files: list[Path] = []
    for origin, names in IMPORT.findall(b"\n" + _read(source)):
        module = origin.decode().lstrip(".")
        if dots := len(origin) - len(module):
            files += _files_of(source.parents[dots - 1].joinpath(*module.split(".")))
        elif module.partition(".")[0] == PACKAGE:
            files += _files_of(root.joinpath(*module.split(".")[1:]))
        elif PACKAGE.encode() in names:  # `import a.b` names the package, and so can reach all of it
            files += _files_of(root)
    return files


@cache
def _files_of(module: Path) -> list[Path]:
    """What is imported from a package may come from any module below it."""
    return list(module.rglob("*.py")) if module.is_dir() else [module.with_suffix(".py")]


@cache
def _read(source: Path) -> bytes:
    """Nothing, for a file that is not there: a line of a docstring may look like an import."""
    try:
        return source.read_bytes()
    except FileNotFoundError:
        return b""
