"""Where benchmark files are kept: the folders of TSRPP_DATA, then the user's cache."""

import os
from pathlib import Path

from motsrpp import user_cache
from motsrpp.errors import ServiceError


def user_folders() -> list[Path]:
    """The folders that TSRPP_DATA names, in order."""
    names = os.environ.get("TSRPP_DATA", "").split(os.pathsep)
    return [Path(os.path.expanduser(name)) for name in names if name]


def cache_folders() -> list[Path]:
    """Where downloaded files may be, the usual place first."""
    return user_cache.cache_folders("tsplib")


def writable_cache() -> Path:
    """Where a download goes."""
    if folder := user_cache.writable_folder("tsplib"):
        return folder
    raise ServiceError("no cache folder can be written to (XDG_CACHE_HOME chooses one)")
