"""How a command offers a method: it has flags of its own, and is imported only when it is chosen."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from motsrpp.flag_values import integer


class Flag(NamedTuple):
    """`keyword` names both the flag and the function's argument. Without `parse` it is a switch."""

    keyword: str
    help: str
    metavar: str | None = None
    parse: Callable[[str], Any] | None = None


class Method(NamedTuple):
    """`function` is in motsrpp.`module`, beside a `load_kernels`."""

    name: str
    summary: str
    module: str
    function: str
    flags: tuple[Flag, ...] = ()
    seeded: bool = True

    def load_kernels(self) -> None:
        self._find("load_kernels")()

    def run(self, source: Any, **options: Any) -> Any:
        return self._find(self.function)(source, **options)

    def _find(self, name: str) -> Any:
        return getattr(import_module(f"motsrpp.{self.module}"), name)


REPEATS = Flag("repeats", "times to build (default: 1)", "N", integer(1, 1_000_000))
