"""Teaches numba to read and write the fields of a Struct."""

from typing import Any, get_args, get_origin, get_type_hints

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model
from numba.np.arrayobj import populate_array

from motsrpp.kernels.runtime.structs import SCALARS, VECTORS, Case, Struct, Structs

_PLAIN = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}
CASE_SWITCH = "assumed_case"  # a constant that is defined only when an entry is linked
_WORD = ir.IntType(64)


class StructType(types.Type):
    def __init__(self, struct: type[Struct]) -> None:
        self.layout, self.assumed = struct._layout, struct._assumed
        super().__init__(f"{struct.__module__}.{struct.__name__}")


def numba_type(hint: Any) -> Any:
    """The numba type for an annotation: a field's kind, a NamedTuple of them, or None."""
    if hint in _PLAIN:
        return _PLAIN[hint]
    if hint in VECTORS:
        item = getattr(types, VECTORS[hint])
        return item[::1] if config.BOUNDSCHECK else types.CPointer(item)  # only arrays can be checked
    if get_origin(hint) is Structs:
        return types.CPointer(StructType(*get_args(hint)))
    if issubclass(hint, Struct):
        return StructType(hint)
    return types.BaseTuple.from_types([numba_type(part) for part in get_type_hints(hint).values()], hint)


@register_model(StructType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: StructType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = StructType

    def generic_resolve(self, kind: StructType, name: str) -> Any:
        return numba_type(kind.layout[name][1]) if name in kind.layout else None


def _slot(builder: Any, struct: Any, word: int, held: Any) -> Any:
    return builder.bitcast(builder.gep(struct, [_WORD(word)]), held.as_pointer())


def _assumes(builder: Any, case: Case) -> Any:
    switch = builder.module.globals.get(CASE_SWITCH) or ir.GlobalVariable(builder.module, _WORD, CASE_SWITCH)
    return builder.icmp_signed(">=", builder.load(switch), _WORD(case.value))


@lower_getattr_generic(StructType)
def _read(context: Any, builder: Any, kind: StructType, struct: Any, name: str) -> Any:
    word, hint = kind.layout[name]
    held = numba_type(hint)
    if hint in (bool, int):
        value = builder.load(_slot(builder, struct, word, _WORD))
        for case, values in kind.assumed.items():
            if name in values:
                value = builder.select(_assumes(builder, case), _WORD(int(values[name])), value)
        return cgutils.is_true(builder, value) if hint is bool else value
    if isinstance(held, types.Array):
        array = context.make_array(held)(context, builder)
        data = builder.load(_slot(builder, struct, word, array.data.type))
        length = builder.load(_slot(builder, struct, word + 1, _WORD))
        populate_array(array, data, [length], [_WORD(8)], _WORD(8), meminfo=None)
        return array._getvalue()
    value = builder.load(_slot(builder, struct, word, context.get_value_type(held)))
    if hint not in SCALARS:
        # No kernel repoints a field, so LLVM may keep it in a register across stores.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_setattr_generic(StructType)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (kind, given), (struct, value) = signature.args, arguments
    word, hint = kind.layout[name]
    value = context.cast(builder, value, given, _PLAIN[hint])
    if hint is bool:
        value = builder.zext(value, _WORD)
    builder.store(value, _slot(builder, struct, word, value.type))
