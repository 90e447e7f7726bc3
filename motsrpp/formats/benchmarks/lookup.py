"""Finding a benchmark file by its bare name."""

import difflib
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from motsrpp.errors import InputError, ServiceError
from motsrpp.formats.benchmarks.data_folders import cache_folders, user_folders, writable_cache
from motsrpp.formats.benchmarks.tsplib_names import DOWNLOADABLE, NOT_DOWNLOADABLE

SUFFIXES = (".tsp", ".atsp", ".oplib", ".op", ".vrp", ".vrptw", ".tsptw", ".txt")


def locate(source: str, notify: Callable[[str], None]) -> str:
    """The path to read for `source`: itself if it is a file or a path, else that of the name."""
    if source == "-" or os.sep in source or (os.path.lexists(source) and not os.path.isdir(source)):
        return source
    for path in _files_at_hand():
        if source in (name_of(path.name), path.name, path.name.removesuffix(".gz")):
            return str(path)
    name = re.sub(r"\.a?tsp$", "", source)
    if name in DOWNLOADABLE:
        from motsrpp.formats.benchmarks.tsplib_download import download  # slow to import, and needed once

        try:
            return str(download(name, writable_cache(), notify))
        except ServiceError as error:
            raise ServiceError(f"{source}: cannot download it: {error}; {_where_to_put(name)}") from None
    if name in NOT_DOWNLOADABLE:
        raise InputError(f"{source}: this TSPLIB instance is not in the download; {_where_to_put(name)}")
    if os.path.isdir(source):
        raise InputError(f"{source}: is a folder; name the files in it")
    raise InputError(f"{source}: no such file or instance; {_suggestion(name)}")


def known_names() -> list[str]:
    """Every name that is at hand or can be downloaded, with numbers in their order."""

    def natural(name: str) -> list[tuple[int, str]]:
        return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]

    return sorted(DOWNLOADABLE.union(name_of(path.name) for path in _files_at_hand()), key=natural)


def name_of(path: str) -> str:
    """The name of the instance in a file.

    >>> name_of("data/a280.tsp.gz"), name_of("10.1.txt"), name_of("10.1")
    ('a280', '10.1', '10.1')
    """
    name = os.path.basename(path).removesuffix(".gz")
    stem, suffix = os.path.splitext(name)
    return stem if suffix.lower() in SUFFIXES else name


def _files_at_hand() -> Iterator[Path]:
    """The benchmark files in each folder and directly below it, in the order of precedence."""
    for folder in (*user_folders(), *cache_folders()):
        entries = _entries(folder)
        for path in (*entries, *(inner for entry in entries for inner in _entries(entry))):
            # The team files of the repairman problem end in their number of technicians: 10.1.txt_2.
            if re.sub(r"(_\d+)?(\.gz)?$", "", path.name).lower().endswith(SUFFIXES) and os.path.isfile(path):
                yield path


def _entries(folder: Path) -> list[Path]:
    try:
        return [folder / name for name in sorted(os.listdir(folder)) if not name.startswith(".")]
    except OSError:
        return []


def _where_to_put(name: str) -> str:
    places = [*map(str, cache_folders()[:1]), "a folder named by TSRPP_DATA"]
    return f"put {name}.tsp (or .atsp, or .gz) in {' or in '.join(places)}"


def _suggestion(name: str) -> str:
    spellings = {known.lower(): known for known in (*NOT_DOWNLOADABLE, *known_names())}
    near = [spellings[match] for match in difflib.get_close_matches(name.lower(), spellings)]
    if near:
        return f"did you mean {' or '.join(near)}? tsrpp-gen --list shows the names"
    return "check the path, or see the names with tsrpp-gen --list"
