"""A place that is not a job: given as coordinates, as a row's id, or as a label of a matrix."""

from collections.abc import Mapping

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.numbers import parse_degrees, parse_number, split_pair
from motsrpp.formats.jobs.options import Place
from motsrpp.model.site import Site

DEPOT = "depot"


def check_on_globe(lat: float, lon: float) -> None:
    """Refuse degrees that no place has."""
    if abs(lat) > 90 or abs(lon) > 180:
        swapped = abs(lon) <= 90 and abs(lat) <= 180
        cure = "they look swapped, so exchange them" if swapped else "give degrees, with their decimal mark"
        raise InputError(f"lat {lat:.10g}, lon {lon:.10g} is not on the globe; {cure}")


def coordinates(place: Place, axes: tuple[str, ...], sites: Mapping[str, Site]) -> tuple[float, ...]:
    """Where `place` is on `axes`; nowhere, when a list has none."""
    if isinstance(place, str) and place in sites:
        return sites[place].at
    if not axes:
        return ()
    halves = split_pair(place) if isinstance(place, str) else place
    if not halves or len(halves) != 2:
        form = ",".join(axes).upper()
        raise InputError(f"{quoted(place)} is neither {form} nor a row's id; write it as 37.389,-5.984")
    if "lat" not in axes:
        return tuple(parse_number(half, ".") for half in halves)
    at = parse_degrees(halves[0], "ns"), parse_degrees(halves[1], "ew")
    check_on_globe(*at)
    return at
