"""Fill the cache with every kernel: `.venv/bin/python -m tools.precompile`.

One process translates the shared kernels once, where each command would translate them again.
"""

import importlib
import time

from motsrpp.kernels.runtime.marks import entry
from tools.commands import ROOT


def entries() -> dict[str, entry]:
    """Every entry of the package by its full name, the default search's before the papers'."""
    found = {}
    for path in sorted((ROOT / "motsrpp").rglob("*.py")):
        if b"runtime.marks import" in path.read_bytes() and path.parent.name != "runtime":
            module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            for name, value in vars(importlib.import_module(module)).items():
                if isinstance(value, entry) and value.function.__module__ == module:
                    found[f"{module}.{name}"] = value
    return found


def main() -> None:
    for name, kernel in entries().items():
        started = time.process_time()
        kernel.load()
        print(f"{time.process_time() - started:5.1f} CPU s  {name}", flush=True)


if __name__ == "__main__":
    main()
