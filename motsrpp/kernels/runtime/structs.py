"""Records that Python and kernels share, passed as one pointer.

Arrays handed to a numba function cost seven words and a reference count each. A Struct costs one
word, and its arrays are bare pointers inside kernels, so kernels can be many small functions.
"""

from enum import IntEnum
from typing import Any, ClassVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

Structs = list  # Structs[Kind] is a vector of other Structs
SCALARS = (int, float, bool)
VECTORS = {Floats: "float64", Ints: "int64"}
WORDS_PER_FIELD = 2  # a vector's address and length


class Case(IntEnum):
    """What a copy of an entry takes for granted. Each case assumes all that the one before it does."""

    ANY = 0
    USUAL = 1
    PLAINEST = 2


class Struct:
    """Subclasses declare fields by annotation: int, float, bool, Floats, Ints, a Struct or Structs.

    Scalars start at 0. Kernels may assign scalars and the items of vectors, which are flat.
    `_assumed` gives the values that some fields have from each Case on; see `specialised`.
    """

    _layout: ClassVar[dict[str, tuple[int, Any]]]  # each field's word and annotation
    _dtypes: ClassVar[dict[str, Any]]  # of the vectors, by name: comparing annotations is slow
    _assumed: ClassVar[dict[Case, dict[str, int]]] = {}

    def __init_subclass__(cls) -> None:
        hints = [(name, hint) for name, hint in get_type_hints(cls).items() if not name.startswith("_")]
        cls._layout = {name: (WORDS_PER_FIELD * slot, hint) for slot, (name, hint) in enumerate(hints)}
        cls._dtypes = {name: np.dtype(VECTORS[hint]) for name, hint in hints if hint in VECTORS}

    def __init__(self, **values: Any) -> None:
        words = np.zeros(WORDS_PER_FIELD * len(self._layout), dtype=np.int64)
        # ctypes passes `_as_parameter_` in an object's place.
        vars(self).update(_words=words, _reals=words.view(np.float64), _as_parameter_=words.ctypes.data)
        self.assign(**values)

    def assign(self, **values: Any) -> None:
        """Set several fields."""
        for name, value in values.items():
            setattr(self, name, value)

    def case(self) -> Case:
        """The last Case whose assumptions hold for this Struct, and for each that is a field of it."""
        parts = [value for value in vars(self).values() if isinstance(value, Struct) and value._assumed]
        broken = [
            case
            for part in (self, *parts)
            for case, values in part._assumed.items()
            for name, value in values.items()
            if part._words[part._layout[name][0]] != value
        ]
        return Case(min(broken, default=len(Case)) - 1)

    def __setattr__(self, name: str, value: Any) -> None:
        word, hint = self._layout[name]
        if name in self._dtypes:
            value = np.ascontiguousarray(value, dtype=self._dtypes[name]).reshape(-1)
            self._words[word], self._words[word + 1] = value.ctypes.data, value.size
        elif hint in SCALARS:
            (self._reals if hint is float else self._words)[word] = value
            return
        elif isinstance(value, list):
            addresses = vars(self)[f"_{name}"] = np.array([item._as_parameter_ for item in value])
            self._words[word : word + 2] = addresses.ctypes.data, addresses.size
        else:
            self._words[word] = value._as_parameter_
        vars(self)[name] = value  # keeps the memory alive

    def __getattr__(self, name: str) -> Any:
        word, hint = self._layout.get(name, (0, None))
        if hint not in SCALARS:
            raise AttributeError(name)
        return hint((self._reals if hint is float else self._words)[word])
