"""Compiles an entry and all that it calls into one segment of object code. Only this needs numba.

numba on its own optimises a function again inside each caller, which takes many minutes for code
as layered as ours. Here it only translates each function, and LLVM optimises the whole once.
"""

from functools import cache
from typing import Any, get_type_hints

import llvmlite.binding as llvm
from numba import config, types
from numba.core.compiler import Flags, compile_extra
from numba.core.registry import cpu_target
from numba.core.typing.templates import make_concrete_template
from numba.extending import typeof_impl

from motsrpp.errors import InputError
from motsrpp.kernels.runtime.loader import target_machine
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.numba_types import CASE_SWITCH, numba_type
from motsrpp.kernels.runtime.structs import Case

_translated: dict[Any, str] = {}  # the LLVM text of each of numba's libraries met so far


def object_code(entry: kernel, symbol: str, case: Case) -> bytes:
    """Machine code for this processor that defines `symbol` and nothing else.

    It takes for granted the values that Structs assume in `case`.
    """
    if config.DISABLE_JIT:
        raise InputError("the search must be compiled once, which NUMBA_DISABLE_JIT forbids; unset it")
    name = _translate(entry).fndesc.mangled_name
    machine = target_machine()
    module = llvm.parse_assembly(f"@{CASE_SWITCH} = constant i64 {case.value}")
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    for text in _translated.values():
        module.link_in(llvm.parse_assembly(text))
    for value in (*module.functions, *module.global_variables):
        if value.name == name:
            value.name = symbol
        elif not value.is_declaration:
            value.linkage = llvm.Linkage.internal
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    builder.getModulePassManager().run(module, builder)
    for function in module.functions:
        # Cached code runs without numba, so a call into numba's own library would crash.
        if function.is_declaration and function.name.lower().startswith(("numba", "nrt", "_zn5numba")):
            raise NotImplementedError(f"{entry.function.__name__} needs {function.name}")
    return machine.emit_object(module)


@cache
def _translate(marked: kernel) -> Any:
    hints = {name: numba_type(hint) for name, hint in get_type_hints(marked.function).items()}
    returned = hints.pop("return")
    flags = Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.nrt, flags.error_model = False, "numpy"
    flags.forceinline, flags.boundscheck = isinstance(marked, inlined), bool(config.BOUNDSCHECK)
    contexts = cpu_target.typing_context, cpu_target.target_context
    result = compile_extra(*contexts, marked.function, tuple(hints.values()), returned, flags, {})
    for library in (result.library, *result.library._linking_libraries):
        if library not in _translated:
            _translated[library] = library.get_llvm_str()
    return result


@typeof_impl.register(kernel)
def _type_of_kernel(marked: kernel, _: Any) -> Any:
    return _as_callee(marked)


@cache
def _as_callee(marked: kernel) -> Any:
    result = _translate(marked)
    cpu_target.target_context.insert_user_function(marked, result.fndesc)
    return types.Function(make_concrete_template(result.fndesc.qualname, marked, [result.signature]))
