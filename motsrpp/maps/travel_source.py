"""How an instance records where its road times came from."""

import re
from typing import NamedTuple

_SOURCE = re.compile(r"OpenStreetMap \((car|bicycle|foot)(?:, traffic ([\d.]+))?\)|OSRM \(traffic ([\d.]+)\)")


class RoadSource(NamedTuple):
    """The profile, and the factor by which times were multiplied."""

    profile: str = "car"
    traffic: float = 1


def source_text(profile: str | None, traffic: float) -> str:
    """For `Travel.source`. Without a `profile`, the times are a server's.

    >>> source_text(None, 1), source_text("car", 1), source_text("foot", 1.25)
    ('OSRM', 'OpenStreetMap (car)', 'OpenStreetMap (foot, traffic 1.25)')
    """
    details = ", ".join(filter(None, [profile, f"traffic {traffic:g}" if traffic != 1 else None]))
    return ("OpenStreetMap" if profile else "OSRM") + (f" ({details})" if details else "")


def recorded(source: str | None) -> RoadSource:
    """What `source_text` was given; the defaults for any other text."""
    found = _SOURCE.match(source or "")
    traffic = found and re.fullmatch(r"\d{1,2}(\.\d+)?", found[2] or found[3] or "")
    return RoadSource((found and found[1]) or "car", float(traffic[0]) if traffic else 1)
