"""Libraries that only some commands need."""

import re
import shlex
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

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
    """The command that adds the extra to this environment, in a way that its installer remembers.

    It never names motsrpp[extra] alone, which no package index has.
    """
    receipt, libraries = Path(sys.prefix, "uv-receipt.toml"), LIBRARIES[extra]
    if receipt.exists():
        words = ["uv", "tool", "install", *_uv_tool_arguments(receipt, extra)]
    elif Path(sys.prefix, "pipx_metadata.json").exists():
        words = ["pipx", "inject", Path(sys.prefix).name, *libraries]
    elif find_spec("pip") is None:
        words = ["uv", "pip", "install", "--python", sys.executable, *libraries]
    else:
        words = [sys.executable, "-m", "pip", "install", *libraries]
    return shlex.join(words)


def _uv_tool_arguments(receipt: Path, extra: str) -> list[str]:
    """uv keeps only what its last `tool install` named, so name all of that again, and the extra."""
    import tomllib  # slow to import

    tool = tomllib.loads(receipt.read_text("utf-8"))["tool"]
    words = ["--python", tool["python"]] if "python" in tool else []
    for place, wanted in enumerate(tool["requirements"]):
        if wanted["name"] == "motsrpp":
            wanted["extras"] = sorted({*wanted.get("extras", ()), extra})
        if "editable" in wanted:
            words.append("--with-editable" if place else "--editable")
        elif place:
            words.append("--with")
        words.append(_requirement(wanted))
    return words


def _requirement(wanted: dict[str, Any]) -> str:
    """An entry of uv's receipt, as a command line gives it."""
    extras = f"[{','.join(wanted['extras'])}]" if wanted.get("extras") else ""
    if path := wanted.get("directory") or wanted.get("editable") or wanted.get("path"):
        return f"{path}{extras}"
    if "git" in wanted:
        url = re.sub(r"\?(?:rev|branch|tag)=", "@", wanted["git"])
        return f"{wanted['name']}{extras} @ git+{url.replace('%2F', '/')}"
    source = f" @ {wanted['url']}" if "url" in wanted else wanted.get("specifier", "")
    return f"{wanted['name']}{extras}{source}"
