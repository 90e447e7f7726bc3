"""Round windows to offer a caller. All times are clock times."""

import math

from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded, tidy
from motsrpp.model.schedule import DAY
from motsrpp.model.site import Site

Span = tuple[float, float]
_GRIDS = (30, 15, 5, 1)  # minutes; a window opens on the coarsest that is at most half of its width


def on_duty(instance: Instance, who: int, job: Site) -> Span:
    """When `who` could start `job`, by their hours alone. A day without a limit ends at midnight."""
    vehicle, offset = instance.vehicle_types[who], instance.start or 0
    limits = [
        vehicle.finish,
        None if vehicle.shift is None or vehicle.flexible else vehicle.begin + vehicle.shift,
    ]
    begin = offset + vehicle.begin
    end = min((offset + limit for limit in limits if limit is not None), default=DAY * (begin // DAY + 1))
    return 5 * (begin // 5), end - job.service * vehicle.pace


def window_around(start: float, width: float, job: Site, duty: Span) -> Span:
    """A window that holds `start` early in it, since days run late rather than early.

    It lies within the job's own, which may cut it short, and within `duty` as far as it can.
    """
    grid = _grid(width)
    first, last = next((span for span in _spans(job) if start <= padded(span[1])), _spans(job)[-1])
    opens = grid * (min(start - width / 8, duty[1] - width) // grid)
    opens = max(opens, min(start, grid * math.ceil((start - width) / grid)))
    opens = max(min(opens, last - width), first, duty[0])
    return tidy(opens), tidy(min(opens + width, last))


def window_after(closed: float, width: float, job: Site, duty: Span) -> Span | None:
    """The next whole window after one that has `closed`, within the job's own and within `duty`.

    The last may overlap the one before by up to half, or a free afternoon would go unoffered.
    """
    grid = _grid(width)
    for first, last in _spans(job):
        opens, end = max(closed, first), min(last, duty[1])
        if opens + width > end:
            opens = grid * ((end - width) // grid)
        if opens >= max(first, closed - width / 2):
            return tidy(opens), tidy(opens + width)
    return None


def _grid(width: float) -> int:
    return next((grid for grid in _GRIDS if 2 * grid <= width), 1)


def _spans(job: Site) -> list[Span]:
    return [(earliest or 0, math.inf if latest is None else latest) for earliest, latest in job.spans]
