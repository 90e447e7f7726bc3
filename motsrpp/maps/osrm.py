"""OSRM's table and route services, in this project's terms: (lat, lon), kilometres and minutes."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from motsrpp.errors import ServiceError
from motsrpp.formats.fields import Record
from motsrpp.maps.osrm_client import Place, Server
from motsrpp.maps.road_matrix import DECIMALS, RoadTable
from motsrpp.model.travel import Floats

# Between two places on one stretch of road, OSRM's rounding can give a few metres below zero.
LEAST_VALUE, LARGEST_VALUE = -100, 1e10


class RoadLine(NamedTuple):
    """The road through some places, and the metres from each of them to it."""

    points: list[Place]
    snaps: list[float]


def road_table(server: Server, places: Sequence[Place], request_size: int) -> RoadTable:
    """The roads between all `places`, asked for in tiles of `request_size` squared at most."""
    size = len(places)
    metres, seconds, snaps = np.empty((size, size)), np.empty((size, size)), np.zeros(size)
    bands = [band.tolist() for band in np.array_split(np.arange(size), -(-size // request_size))]
    for rows, columns in itertools.product(bands, repeat=2):
        answer = _ask_tile(server, places, rows, columns)
        for key, matrix in (("distances", metres), ("durations", seconds)):
            matrix[np.ix_(rows, columns)] = _matrix(server, answer, key, len(rows), len(columns))
        snaps[rows] = np.maximum(snaps[rows], _snaps(server, answer, "sources", len(rows)))
    distances, durations = np.round(metres / 1000, DECIMALS), np.round(seconds / 60, DECIMALS)
    np.fill_diagonal(distances, 0)
    np.fill_diagonal(durations, 0)
    return RoadTable(distances, durations, snaps)


def road_line(server: Server, places: Sequence[Place], request_size: int) -> RoadLine:
    """The road through two or more `places` in order, asked for `request_size` places at a time."""
    # The table lets the van turn round at a stop, so the line must too.
    options = {"overview": "full", "geometries": "geojson", "continue_straight": "false"}
    line = RoadLine([], [])
    for first in range(0, len(places) - 1, request_size - 1):
        part = places[first : first + request_size]
        answer = server.ask("route", part, options)
        line.points.extend(_geometry(server, answer))
        line.snaps[first:] = _snaps(server, answer, "waypoints", len(part))
    return line


def _ask_tile(server: Server, places: Sequence[Place], rows: list[int], columns: list[int]) -> Record:
    # OSRM snaps to a cut-off patch of roads only when the whole request lies in it. With the first
    # place in every request, the tiles agree on where a place is.
    position = {node: index for index, node in enumerate(sorted({0, *rows, *columns}))}
    options = {
        "sources": ";".join(str(position[node]) for node in rows),
        "destinations": ";".join(str(position[node]) for node in columns),
        "annotations": "distance,duration",
    }
    asked = [places[node] for node in position]
    return server.ask("table", asked if len(asked) > 1 else asked * 2, options)  # it wants two places


def _matrix(server: Server, answer: Record, key: str, height: int, width: int) -> Floats:
    rows: Any = answer.get(key)
    if not _is_list(rows, height) or not all(_is_list(row, width) for row in rows):
        raise _malformed(server, key)
    if not all(value is None or _within(value, LEAST_VALUE) for row in rows for value in row):
        raise _malformed(server, key)
    return np.maximum(np.array(rows, dtype=np.float64), 0)  # null becomes NaN, and stays so


def _snaps(server: Server, answer: Record, key: str, count: int) -> list[float]:
    try:
        snaps = [waypoint["distance"] for waypoint in answer[key]]
    except (KeyError, TypeError):
        raise _malformed(server, key) from None
    if len(snaps) != count or not all(_within(snap, 0) for snap in snaps):
        raise _malformed(server, key)
    return snaps


def _geometry(server: Server, answer: Record) -> list[Place]:
    try:
        points: list[Place] = [(lat, lon) for lon, lat in answer["routes"][0]["geometry"]["coordinates"]]
    except (LookupError, TypeError, ValueError):
        raise _malformed(server, "routes") from None
    if not points or not all(_within(lat, -90, 90) and _within(lon, -180, 180) for lat, lon in points):
        raise _malformed(server, "routes")
    return points if len(points) > 1 else points * 2


def _is_list(value: Any, length: int) -> bool:
    return type(value) is list and len(value) == length


def _within(value: Any, least: float, most: float = LARGEST_VALUE) -> bool:
    return type(value) in (int, float) and least <= value <= most


def _malformed(server: Server, key: str) -> ServiceError:
    return server.failure(f'"{key}" in the answer is missing or malformed', "check that it is a current OSRM")
