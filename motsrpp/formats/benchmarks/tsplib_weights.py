"""TSPLIB's EXPLICIT distances, in each of their layouts."""

import numpy as np

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.tsplib_syntax import WEIGHTS, TsplibFile
from motsrpp.model.travel import Floats

# Whether the numbers fill the lower triangle row by row, and whether they include the diagonal.
# In a symmetric matrix, one triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": (False, False),
    "LOWER_ROW": (True, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_COL": (True, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_COL": (True, True),
    "LOWER_DIAG_COL": (False, True),
}


def weight_matrix(file: TsplibFile) -> Floats:
    """The whole matrix, in the file's node order. Its diagonal is 0, whatever filler the file has."""
    size = file.matrix_size
    layout = file.choice("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES))
    given = _given_cells(layout, size)
    numbers = np.frombuffer(file.section(WEIGHTS).numbers)
    if len(numbers) != given.sum():
        raise InputError(
            f"{WEIGHTS} has {len(numbers):,} numbers, but {layout} of {size} nodes takes {given.sum():,}; "
            "correct the header, or copy the file again"
        )
    matrix = np.zeros((size, size))
    matrix[given] = numbers
    np.fill_diagonal(matrix, 0)
    return matrix if layout == "FULL_MATRIX" else np.where(given, matrix, matrix.T)


def _given_cells(layout: str, size: int) -> np.ndarray:
    if layout == "FULL_MATRIX":
        return np.ones((size, size), dtype=bool)
    lower, diagonal = _TRIANGLES[layout]
    triangle = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    return triangle if lower else triangle.T
