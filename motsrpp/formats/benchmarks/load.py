"""Loading a benchmark instance, from a file of any benchmark format or by name."""

import os
from collections.abc import Callable
from dataclasses import replace

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.benchmarks.fleet import with_fleet_of
from motsrpp.formats.benchmarks.lookup import locate, name_of
from motsrpp.formats.benchmarks.number_lines import content_lines
from motsrpp.formats.benchmarks.orienteering import (
    is_chao_team,
    is_orienteering,
    read_chao_team,
    read_orienteering,
)
from motsrpp.formats.benchmarks.tsplib import read_tsplib
from motsrpp.formats.benchmarks.tsplib_syntax import is_tsplib
from motsrpp.formats.benchmarks.window_tables import is_solomon, is_toptw, read_solomon, read_toptw
from motsrpp.formats.benchmarks.xy_profit import is_xy_profit, read_xy_profit
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.model.instance import Instance
from motsrpp.synthetic.profit_sets import with_profit_set


def load_instance(
    source: str | os.PathLike[str],
    *,
    profit_set: int | None = None,
    rounding: str | None = None,
    technicians: int | None = None,
    notify: Callable[[str], None] = lambda message: None,
) -> Instance:
    """The instance in a benchmark file, or the one of a name such as "a280".

    The formats are TSPLIB, OPLib, CVRPLIB, VRPLIB, Solomon's, Cordeau's TOPTW, Tsiligirides's, Chao's
    and rows of `x y profit`. `profit_set`, `rounding` and `technicians` act as tsrpp-gen's --set,
    --rounding and --technicians K. `notify` is told before a download, and of a layout in doubt.
    Raises InputError for a bad file or an unknown name, and ServiceError for a failed download.
    """
    path = locate(os.fspath(source), notify)
    instance = read_benchmark(path, read_bytes(path), notify)
    with located(display_name(path)):
        if technicians is not None:
            instance = with_fleet_of(instance, technicians)
        return variant(instance, profit_set=profit_set, rounding=rounding)


def read_benchmark(path: str, data: bytes, notify: Callable[[str], None] = lambda message: None) -> Instance:
    """The instance in `data`, which was read from `path`. Its first lines tell the format."""
    # A file's own NAME is second best: OPLib gives one NAME to different instances.
    name = name_of(os.fsencode(path).decode(errors="replace")) if _has_a_name(path) else None
    with located(display_name(path)):
        number, line = next(content_lines(data), (0, ""))
        if not line:
            raise InputError("the input is empty; give a job list, a benchmark file or a name such as a280")
        if is_tsplib(line):
            return read_tsplib(data, name)
        if is_solomon(data):
            return read_solomon(data, name)
        if is_toptw(line):
            return read_toptw(data, name or "stdin")
        if is_chao_team(line):
            return read_chao_team(data, name or "stdin")
        if is_orienteering(data, lambda doubt: notify(f"warning: {display_name(path)}: {doubt}")):
            return read_orienteering(data, name or "stdin")
        if is_xy_profit(line):
            return read_xy_profit(data, name or "stdin")
        raise InputError(
            f"line {number}: {quoted(line, 40)} starts no known format; "
            "give TSPLIB, VRPLIB, Solomon's text, rows of x y profit, or a job list with a header row"
        )


def variant(instance: Instance, *, profit_set: int | None = None, rounding: str | None = None) -> Instance:
    """`instance` with other rounding or profits. A profit set rounds Euclidean distances up by default."""
    if instance.travel.metric == "euclidean":
        rounding = rounding or (None if profit_set is None else "ceil")
    elif rounding:
        raise InputError(
            f"its {instance.travel.metric} distances are not Euclidean, and keep their own rule; "
            "leave out --rounding"
        )
    if rounding not in (None, instance.travel.rounding):
        instance = replace(instance, travel=replace(instance.travel, rounding=rounding))
    return instance if profit_set is None else with_profit_set(instance, profit_set)


def _has_a_name(path: str) -> bool:
    return path not in ("-", "/dev/stdin") and os.path.dirname(path) not in ("/dev/fd", "/proc/self/fd")
