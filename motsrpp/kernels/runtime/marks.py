"""Decorators that mark functions for compiling, with the one signature that their annotations give.

Kernels allocate nothing: all their memory is in Structs. Called from Python, a `kernel` or an
`inlined` function runs as plain Python, which helps in debugging; an `entry` runs compiled.
"""

import ctypes
from bisect import bisect
from collections.abc import Callable
from functools import partial, update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar, get_type_hints

from motsrpp.kernels.runtime.loader import address_of
from motsrpp.kernels.runtime.sources import sources_digest
from motsrpp.kernels.runtime.structs import Case

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_C_TYPES: dict[type, Any] = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}


class kernel(Generic[Arguments, Result]):
    """A function that other kernels call."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self.function = function
        update_wrapper(self, function, updated=())

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        return self.function(*arguments, **named)


class inlined(kernel[Arguments, Result]):
    """A kernel that is copied into its callers, so that their constants simplify it."""


class entry(kernel[Arguments, Result]):
    """A kernel that Python calls, without holding the interpreter's lock.

    It takes Structs and scalars by position, and gives a scalar or None.
    """

    _native: list[Any] | None = None

    def __init__(self, function: Callable[Arguments, Result], cases: tuple[Case, ...] = ()) -> None:
        super().__init__(function)
        self._cases = (Case.ANY, *cases)
        # Taken on import: after an upgrade, a running process must not file its old code under the new key.
        self.sources_digest = sources_digest(Path(function.__code__.co_filename))

    def load(self) -> list[Any]:
        """Read the kernel from the cache or compile it, so that no time limit pays for that."""
        if self._native is None:
            hints = get_type_hints(self.function)
            self._result = _C_TYPES.get(hints.pop("return"), ctypes.c_void_p)
            taken = [_C_TYPES.get(hint, ctypes.c_void_p) for hint in hints.values()]
            # numba's convention: a status comes back; the result and any exception go through pointers.
            prototype = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *taken)
            self._native = [prototype(address_of(self, case)) for case in self._cases]
        return self._native

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        first: Any = arguments[0]
        native = self.load()[bisect(self._cases, first.case()) - 1 if len(self._cases) > 1 else 0]
        result, raised = self._result(), ctypes.c_void_p()
        if native(ctypes.byref(result), ctypes.byref(raised), *arguments, **named) > 0:
            raise RuntimeError(f"the kernel {self.function.__name__} failed an assertion or a bounds check")
        return result.value


def specialised(*cases: Case) -> Callable[[Callable[Arguments, Result]], entry[Arguments, Result]]:
    """An entry with a faster copy for each of the rising `cases`, chosen by its first argument.

    In a copy, every test of a feature that its case rules out has been compiled away.
    """
    return partial(entry, cases=cases)
