"""What has been read from a map file, kept as SQLite files that are named for the map's content."""

import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from motsrpp.errors import InputError
from motsrpp.maps.extract.source import Extract, Reading
from motsrpp.user_cache import exclusive, writable_folder

LAYOUT = 3  # raise it with any change to what is stored
KEPT_FILES = 12  # the most recently used; each new download of a map has another name

Builder = Callable[[Reading, sqlite3.Connection], None]


@contextmanager
def cached(extract: Extract, part: str, build: Builder) -> Iterator[sqlite3.Connection]:
    """The database `part` of the map, which `build` fills the first time."""
    folder = writable_folder("maps")
    if folder is None:
        with closing(sqlite3.connect("")) as database:  # a temporary one
            _fill(extract, build, database, None)
            yield database
        return
    path = folder / f"{extract.digest[:32]}-{part}-{LAYOUT}.sqlite"
    try:
        with closing(_opened(path) or _built(extract, build, path)) as database:
            yield database
    except (sqlite3.DatabaseError, OSError) as error:
        with suppress(OSError):
            path.unlink()
        raise InputError(f"{folder}: the map cache failed: {error}; check the disk, and run again") from None


def _opened(path: Path) -> sqlite3.Connection | None:
    """None if the file is missing, cut off or no database of ours."""
    with suppress(sqlite3.DatabaseError, OSError):
        os.utime(path)
        database = sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)
        with suppress(sqlite3.DatabaseError):
            pages, size = (
                database.execute(f"pragma page_{what}").fetchone()[0] for what in ("count", "size")
            )
            if pages and pages * size == path.stat().st_size:
                return database
        database.close()
    return None


def _built(extract: Extract, build: Builder, path: Path) -> sqlite3.Connection:
    # The stages of a pipeline start together. One builds, and the others wait for it.
    with exclusive(path.with_name("lock")):
        if database := _opened(path):
            return database
        _tidy(path.parent)
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=".part")
        try:
            with closing(sqlite3.connect(draft)) as database:
                _fill(extract, build, database, path.parent)
            os.fsync(handle)
            os.replace(draft, path)
        finally:
            os.close(handle)
            Path(draft).unlink(missing_ok=True)
        return sqlite3.connect(path)


def _fill(extract: Extract, build: Builder, database: sqlite3.Connection, scratch: Path | None) -> None:
    database.executescript("pragma journal_mode = off; pragma synchronous = off")
    with extract.reading(scratch) as reading:
        build(reading, database)
    database.commit()


def _tidy(folder: Path) -> None:
    """Remove the drafts of runs that were killed, and the files that have gone unused the longest."""
    with suppress(OSError):
        newest_first = sorted(folder.glob("*.sqlite"), key=os.path.getmtime, reverse=True)
        for path in (*folder.glob("*.part"), *newest_first[KEPT_FILES - 1 :]):
            path.unlink()
