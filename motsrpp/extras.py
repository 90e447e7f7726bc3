"""Libraries that only some commands need."""

import shlex
import sys
from importlib.util import find_spec

from motsrpp.errors import InputError

LIBRARIES = {
    "cluster": ("distributed",),
    "evolve": ("pymoo",),
    "exact": ("highspy",),
    "maps": ("osmium", "scipy"),
}


def require_extra(extra: str) -> None:
    """Refuse to go on without the extra's libraries, and say how to get them."""
    if missing := [library for library in LIBRARIES[extra] if find_spec(library) is None]:
        them = "it" if len(missing) == 1 else "them"
        raise InputError(f"this needs {' and '.join(missing)}; install {them} with: {install_command(extra)}")


def install_command(extra: str) -> str:
    """Names the library rather than motsrpp[extra], which no package index has."""
    python, library = shlex.quote(sys.executable), " ".join(LIBRARIES[extra])
    if "pipx" in sys.prefix:
        return f"pipx inject motsrpp {library}"
    if find_spec("pip") is None:
        return f"uv pip install --python {python} {library}"
    return f"{python} -m pip install {library}"
