"""Finds an entry's machine code in the cache, or has it compiled, and loads it into the process."""

from __future__ import annotations

import hashlib
import os
import sys
import threading
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import llvmlite
import llvmlite.binding as llvm

from motsrpp.errors import InputError
from motsrpp.kernels.runtime.structs import Case
from motsrpp.user_cache import cache_folders, exclusive, writable_folder

if TYPE_CHECKING:
    from motsrpp.kernels.runtime.marks import entry as Entry

CHECKSUM_BYTES = hashlib.sha256().digest_size
_loading = threading.Lock()
_engines: list[Any] = []  # they own the loaded code


def address_of(entry: Entry, case: Case) -> int:
    """Where the compiled `entry` starts."""
    with _loading:
        _require_executable_memory()
        symbol = cache_key(entry, case)
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
        engine.add_object_file(llvm.ObjectFileRef.from_data(_object_code(entry, symbol, case)))
        engine.finalize_object()
        _engines.append(engine)
        return engine.get_function_address(symbol)


def cache_key(entry: Entry, case: Case) -> str:
    """The name of the machine code, which changes with all that it depends on."""
    setting = (
        _numba_version(),
        llvmlite.__version__,
        llvm.get_process_triple(),
        _processor(),
        os.environ.get("NUMBA_BOUNDSCHECK"),
    )
    version = hashlib.sha256(repr(setting).encode() + entry.sources_digest).hexdigest()[:20]
    return f"{entry.function.__name__}_{case.value}_{version}"


def target_machine() -> Any:
    """This processor, as LLVM generates code for it."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    cpu, features = _processor()
    return target.create_target_machine(cpu=cpu, features=features, opt=3, jit=True)


def _require_executable_memory() -> None:
    """LLVM does not report that it was refused such memory, and the first call would crash."""
    try:
        llvm.check_jit_execution()
    except OSError:
        raise InputError(
            "this system forbids executable memory, which the search needs; "
            "in a systemd unit set MemoryDenyWriteExecute=no, and under SELinux allow execmem"
        ) from None


def _object_code(entry: Entry, symbol: str, case: Case) -> bytes:
    for known in cache_folders("kernels"):
        if code := _saved(known / symbol):
            return code
    folder = writable_folder("kernels")
    if folder is None:
        return _compile(entry, symbol, case)
    path = folder / symbol
    # Stages start together; one compiles while the others wait.
    with exclusive(path.with_suffix(".lock")):
        if code := _saved(path):
            return code
        code = _compile(entry, symbol, case)
        with suppress(OSError):  # a full disk only costs the next run a compile
            path.write_bytes(_checksum(path, code) + code)
        return code


def _saved(path: Path) -> bytes:
    """The code in a cache file; empty if that is missing or damaged, as damaged code would crash."""
    with suppress(OSError):
        saved = path.read_bytes()
        if _checksum(path, saved[CHECKSUM_BYTES:]) == saved[:CHECKSUM_BYTES]:
            return saved[CHECKSUM_BYTES:]
    return b""


def _checksum(path: Path, code: bytes) -> bytes:
    """It covers the name too: the whole code of another entry lacks this one's symbol."""
    return hashlib.sha256(path.name.encode() + code).digest()


def _compile(entry: Entry, symbol: str, case: Case) -> bytes:
    _announce()
    from motsrpp.kernels.runtime.compiler import object_code

    return object_code(entry, symbol, case)


@cache
def _announce() -> None:
    if sys.stderr.isatty():
        print(f"{Path(sys.argv[0]).name}: compiling for this machine; this happens once", file=sys.stderr)


@cache
def _processor() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every platform
        return llvm.get_host_cpu_name(), ""


@cache
def _numba_version() -> bytes:
    """The file that states it. Importing numba, or even importlib.metadata, would slow every start."""
    numba = find_spec("numba")
    if numba is None or numba.origin is None:
        raise InputError("this needs numba, which is missing; install motsrpp again")
    return Path(numba.origin).with_name("_version.py").read_bytes()
