"""Columns of numbers as compressed text. `unpacked` in assets/base/study.js reads them back."""

import zlib
from base64 import b64encode

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.formats.fields import Record


def packed(column: NDArray) -> Record:
    """Floats in full, or whole numbers from 0 in as few bytes as they need."""
    kind = np.dtype(float) if column.dtype.kind == "f" else np.min_scalar_type(column.max(initial=0))
    data = zlib.compress(column.astype(kind.newbyteorder("<")).tobytes(), 4)
    return {"type": kind.name, "data": b64encode(data).decode()}


def firsts(counts: ArrayLike) -> NDArray[np.int64]:
    """Where each of some groups of rows begins, and where the last ends."""
    return np.concatenate(([0], np.cumsum(counts, dtype=np.int64)))
