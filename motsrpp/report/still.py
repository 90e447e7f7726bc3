"""Which still picture a stream gets."""

from collections.abc import Sequence

from motsrpp.errors import InputError, NoPlanError, listed
from motsrpp.report.pictures.plot import still_plot
from motsrpp.report.pictures.route import still_route
from motsrpp.report.places import places_of
from motsrpp.report.study import Study


def still(
    studies: Sequence[Study], *, picture: str | None = None, axes: Sequence[str] = (), osm: str | None = None
) -> str:
    """The SVG of one study: its "plot" or its "route". By default, the route if there is just one."""
    if len(studies) > 1:
        names = listed((study.instance.name for study in studies), 4)
        raise InputError(f"a picture shows one instance, and the stream has {names}; draw each, or use HTML")
    study = studies[0]
    name, count, places = (
        study.instance.name,
        len(study.plans),
        places_of(study.shown.instance, study.shown.sites),
    )
    if picture == "plot" or (picture is None and not osm and (axes or count > 1 or not places)):
        if not study.blocks:
            raise InputError(f"{name} has no front to plot; pipe it through tsrpp-construct | tsrpp-vnd")
        if not count:
            raise NoPlanError(f"{name}: the front has no plans; loosen the filter that emptied it")
        return still_plot(study, axes)
    if not places:
        raise InputError(f"{name} has no coordinates to draw a route on; use --picture plot")
    if count > 1:
        raise InputError(f"{name}: a route picture shows one plan, not {count:,}; choose one with tsrpp-pick")
    return still_route(study, places, osm)
