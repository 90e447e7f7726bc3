"""An OpenStreetMap file: telling its format, and reading its objects with their places."""

import hashlib
import os
import re
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from motsrpp.errors import InputError, quoted
from motsrpp.model.travel import Floats

MAX_FILE_BYTES = 8 * 2**30
_IN_MEMORY_BYTES = 32 * 2**20  # the places of a larger file's nodes are kept on disk while it is read
_FORMATS = (
    (rb"(?s).{6}OSMHeader", "pbf"),
    (rb"\x1f\x8b", "osm.gz"),
    (rb"BZh", "osm.bz2"),
    (rb"(?s)(\xef\xbb\xbf)?\s*(<[?!].*?>\s*)*?<osm[\s>]", "osm"),
)
_WKB_HEADER = 9  # bytes before a line's coordinates


class Extract:
    """The file at `path`, which is known to begin as a map does."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fspath(path)
        try:
            status = os.stat(path)
            if not stat.S_ISREG(status.st_mode):
                raise InputError(f"{self.name}: a map must be a plain file, such as region.osm.pbf")
            if status.st_size > MAX_FILE_BYTES:
                raise InputError(
                    f"{self.name}: over the limit of {MAX_FILE_BYTES >> 30} GiB; take a smaller region"
                )
            with open(path, "rb") as file:
                self._format = self._format_of(file.read(2048))
                file.seek(0)
                self.digest = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{self.name}: cannot read: {error.strerror}; check the path") from None
        self._is_large = status.st_size > _IN_MEMORY_BYTES

    def file(self) -> osmium.io.File:
        """The path is absolute, since osmium would download a name that looks like a URL."""
        return osmium.io.File(Path(self.name).absolute(), self._format)

    @contextmanager
    def reading(self, scratch: Path | None) -> Iterator["Reading"]:
        """Passes over the file, which may keep a temporary file in the folder `scratch`."""
        try:
            with tempfile.NamedTemporaryFile(dir=scratch, suffix=".part") as spill:
                on_disk = self._is_large and "," not in spill.name  # osmium splits its argument at commas
                yield Reading(self, f"sparse_file_array,{spill.name}" if on_disk else "sparse_mem_array")
        except InputError:
            raise
        except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
            raise InputError(
                f"{self.name}: cut off, damaged or not an OpenStreetMap file ({quoted(str(error), 80)}); "
                "download it again"
            ) from None

    def _format_of(self, start: bytes) -> str:
        for pattern, name in _FORMATS:
            if re.match(pattern, start):
                return name
        raise InputError(
            f"{self.name}: not an OpenStreetMap file; give an extract such as region.osm.pbf or map.osm"
        )


class Reading:
    """One pass for each kind of object, so that their order in the file does not matter.

    An object is valid only until the next one is read. Read the nodes before the ways.
    """

    def __init__(self, extract: Extract, index: str) -> None:
        self._extract = extract
        self._locations = osmium.index.create_map(index)
        self._placer = osmium.NodeLocationsForWays(self._locations)
        self._placer.ignore_errors()  # an extract's border cuts ways
        self._factory = osmium.geom.WKBFactory()

    def relations(self, *keys: str) -> Iterator[Any]:
        """The relations that have any of `keys`."""
        return self._objects(osmium.osm.RELATION, osmium.filter.KeyFilter(*keys))

    def nodes(self, *keys: str) -> Iterator[Any]:
        """The nodes that have any of `keys`. The places of all are remembered."""
        nodes = self._objects(osmium.osm.NODE, self._placer, osmium.filter.KeyFilter(*keys))
        return (node for node in nodes if node.location.valid())

    def remember_nodes(self) -> None:
        """In place of `nodes`, where only their places matter."""
        with osmium.io.Reader(self._extract.file(), osmium.osm.NODE) as reader:
            osmium.apply(reader, self._placer)

    def ways(self, *keys: str) -> Iterator[Any]:
        """The ways that have any of `keys`."""
        return self._objects(osmium.osm.WAY, osmium.filter.KeyFilter(*keys), self._placer)

    def lines(self, ids: set[int]) -> dict[int, Floats]:
        """The points of those of these ways that the file has whole."""
        # osmium's IdFilter would take a bit for every possible id: over 100 MB, however small the file.
        ways = self._objects(osmium.osm.WAY, self._placer) if ids else ()
        lines = {way.id: self.points(way) for way in ways if way.id in ids}
        return {way: line for way, line in lines.items() if len(line) > 1 and not np.isnan(line).any()}

    def points(self, way: Any) -> Floats:
        """A row of (lat, lon) for each of the way's nodes; NaN for one that the file lacks."""
        try:
            line = self._factory.create_linestring(way, osmium.geom.ALL)
        except (RuntimeError, osmium.InvalidLocationError):
            known = [(node.lat, node.lon) if node.location.valid() else (np.nan,) * 2 for node in way.nodes]
            return np.array(known).reshape(-1, 2)
        return np.frombuffer(bytes.fromhex(line), offset=_WKB_HEADER).reshape(-1, 2)[:, ::-1]

    def _objects(self, kind: Any, *steps: Any) -> Iterator[Any]:
        processor = osmium.FileProcessor(self._extract.file(), kind)
        for step in steps:
            processor.with_filter(step)
        return iter(processor)
