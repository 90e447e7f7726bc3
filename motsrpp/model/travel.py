"""How far it is, and how long it takes, from one place to another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from motsrpp.errors import InputError, quoted
from motsrpp.model.size_limits import MAX_MATRIX_NODES, MAX_NUMBER

Floats = NDArray[np.float64]

# "att" and "geo" are TSPLIB's own rules, with their rounding built in.
METRICS = ("euclidean", "manhattan", "maximum", "att", "geo", "great-circle", "matrix")
ROUNDINGS = ("none", "nearest", "ceil", "floor1", "floor2")
FLOOR_SCALES = {"floor1": 10.0, "floor2": 100.0}  # they round down to one and two decimals
FLOOR_GRACE = 1e-9  # 0.29 × 100 is just under 29
EARTH_RADIUS_KM = 6371.0088
TSPLIB_EARTH_RADIUS = 6378.388
TSPLIB_PI = 3.141592


@dataclass(frozen=True, eq=False)
class Travel:
    """The travel model. Matrices are in node order, from row to column.

    Distance is `distances` under the metric "matrix", else the metric's, times `detour`, rounded.
    Time is `durations` if given, else minutes at `speed` km/h if given, else the distance.
    """

    metric: str = "euclidean"
    rounding: str = "none"
    detour: float = 1.0
    speed: float | None = None
    distances: Floats | None = None
    durations: Floats | None = None
    source: str | None = None  # where the matrices came from, for people
    # A travel time's variance is `variances` if given, else (`cv` × that time)². Legs are independent.
    variances: Floats | None = None
    cv: float | None = None

    def __post_init__(self) -> None:
        for name, value, known in (("metric", self.metric, METRICS), ("rounding", self.rounding, ROUNDINGS)):
            if value not in known:
                raise InputError(f"travel: unknown {name} {quoted(value)}; choose from {', '.join(known)}")
        if (self.metric == "matrix") != (self.distances is not None):
            raise InputError('travel: the metric "matrix" and distances go together; give both or neither')
        if not 0.001 <= self.detour <= 1000:
            raise InputError(f"travel: detour is {self.detour}; give a factor such as 1.3")
        if self.cv is not None and (self.variances is not None or not 0 <= self.cv <= 1000):
            raise InputError("travel: give variances, or a cv such as 0.3, but not both")
        if self.speed is not None and not 0.001 <= self.speed <= 1e6:
            raise InputError(f"travel: speed is {self.speed}; give km/h above 0")

    @property
    def matrices(self) -> dict[str, Floats]:
        """The matrices that are given, by name."""
        named = {"distances": self.distances, "durations": self.durations, "variances": self.variances}
        return {name: matrix for name, matrix in named.items() if matrix is not None}

    @property
    def is_uncertain(self) -> bool:
        """Whether the variances of travel times are known."""
        return self.variances is not None or self.cv is not None

    @property
    def pace(self) -> float:
        """Time per unit of distance, where there is no matrix of durations."""
        return 1.0 if self.speed is None else 60.0 / self.speed

    def check_matrices(self, ids: list[int | str]) -> None:
        """Refuse matrices that do not fit the nodes `ids`, or hold anything but plain lengths."""
        for name, matrix in self.matrices.items():
            if len(ids) > MAX_MATRIX_NODES:
                raise InputError(f"{name}: the limit is {MAX_MATRIX_NODES:,} nodes; use coordinates")
            if matrix.shape != (len(ids), len(ids)):
                raise InputError(f"{name}: give {len(ids)} rows of {len(ids)} numbers, the depot first")
            good = (matrix >= 0) & (matrix <= MAX_NUMBER)
            if not good.all():
                row, column = np.argwhere(~good)[0]
                raise InputError(
                    f"{name}: from {ids[row]} to {ids[column]} is {matrix[row, column]:g}; "
                    f"give a number from 0 to {MAX_NUMBER:g}"
                )

    def between(self, here: Floats, there: Floats) -> Floats:
        """Distances between points (coordinates on the last axis) under a metric other than "matrix"."""
        length = _length(self.metric, here, there) * self.detour
        if scale := FLOOR_SCALES.get(self.rounding):
            return np.floor(length * scale + FLOOR_GRACE) / scale
        if self.rounding == "ceil":
            return np.ceil(length)
        return np.floor(length + 0.5) if self.rounding == "nearest" else length


def radians(metric: str, points: Floats) -> Floats:
    """Latitude and longitude in radians. TSPLIB's "geo" writes them as degrees.minutes."""
    if metric != "geo":
        return np.radians(points)
    degrees = np.trunc(points)
    return TSPLIB_PI * (degrees + 5.0 * (points - degrees) / 3.0) / 180.0


def great_circle(here: Floats, there: Floats) -> Floats:
    """Kilometres between (lat, lon) points, by the haversine formula."""
    here, there = np.radians(here), np.radians(there)
    half = np.sin((here - there) / 2) ** 2
    haversine = half[..., 0] + np.cos(here[..., 0]) * np.cos(there[..., 0]) * half[..., 1]
    return 2 * EARTH_RADIUS_KM * portably(np.arcsin, np.sqrt(np.minimum(haversine, 1.0)))


def portably(function: np.ufunc, values: Floats) -> Floats:
    """For real numbers, numpy's last bit depends on the processor's instruction set; for complex ones not."""
    return function(values + 0j).real


def _length(metric: str, here: Floats, there: Floats) -> Floats:
    if metric == "great-circle":
        return great_circle(here, there)
    if metric == "geo":
        return _tsplib_geo(radians(metric, here), radians(metric, there))
    gaps = [np.abs(here[..., axis] - there[..., axis]) for axis in range(here.shape[-1])]
    if metric == "manhattan":
        return sum(gaps[1:], gaps[0])
    if metric == "maximum":
        return np.maximum.reduce(gaps)
    squared = sum((gap * gap for gap in gaps[1:]), gaps[0] * gaps[0])
    return np.ceil(np.sqrt(squared / 10.0)) if metric == "att" else np.sqrt(squared)


def _tsplib_geo(here: Floats, there: Floats) -> Floats:
    across = np.cos(here[..., 1] - there[..., 1])
    apart = np.cos(here[..., 0] - there[..., 0])
    together = np.cos(here[..., 0] + there[..., 0])
    cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together)
    return np.floor(TSPLIB_EARTH_RADIUS * portably(np.arccos, np.clip(cosine, -1.0, 1.0)) + 1.0)
