"""Loading a benchmark instance, from a file of any benchmark format or by name."""

import os
from collections.abc import Callable
from dataclasses import replace

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.benchmarks.lookup import locate, name_of
from motsrpp.formats.benchmarks.number_lines import content_lines
from motsrpp.formats.benchmarks.tsplib import read_tsplib
from motsrpp.formats.benchmarks.tsplib_syntax import is_tsplib
from motsrpp.formats.benchmarks.xy_profit import is_xy_profit, read_xy_profit
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.model.instance import Instance
from motsrpp.synthetic.profit_sets import with_profit_set


def load_instance(
    source: str | os.PathLike[str],
    *,
    profit_set: int | None = None,
    rounding: str | None = None,
    notify: Callable[[str], None] = lambda message: None,
) -> Instance:
    """The instance in a TSPLIB, OPLib, CVRPLIB or `x y profit` file, or the one of a name such as "a280".

    `profit_set` (1, 2 or 3) and `rounding` ("ceil", "nearest" or "none") act as tsrpp-gen's --set
    and --rounding. `notify` is told before a download. Raises InputError for a bad file or an
    unknown name, and ServiceError for a failed download.
    """
    path = locate(os.fspath(source), notify)
    instance = read_benchmark(path, read_bytes(path))
    with located(display_name(path)):
        return variant(instance, profit_set=profit_set, rounding=rounding)


def read_benchmark(path: str, data: bytes) -> Instance:
    """The instance in `data`, which was read from `path`. Its first line tells the format."""
    # A file's own NAME is second best: OPLib gives one NAME to different instances.
    name = name_of(os.fsencode(path).decode(errors="replace")) if _has_a_name(path) else None
    with located(display_name(path)):
        number, line = next(content_lines(data), (0, ""))
        if not line:
            raise InputError("the input is empty; give a job list, a benchmark file or a name such as a280")
        if is_tsplib(line):
            return read_tsplib(data, name)
        if is_xy_profit(line):
            return read_xy_profit(data, name or "stdin")
        raise InputError(
            f"line {number}: {quoted(line, 40)} starts no known format; "
            "give TSPLIB, rows of x y profit, or a job list with a header row"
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
