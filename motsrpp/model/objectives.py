"""The figures that can be objectives, and how figures are compared."""

from collections.abc import Sequence

from motsrpp.errors import InputError, quoted

# Multiplying a figure by its sign makes smaller better.
SIGN = {"cost": 1, "latency": 1, "profit": -1, "revenue": -1, "duration": 1, "risk": 1, "vehicles": 1}
SIGN |= {"net": -1, "changes": 1}
DEFAULT_OBJECTIVES = ("cost", "latency", "profit")

# Sums of the same legs in another order differ in their last bits. Figures keep this many
# significant digits, and a limit is met when it is missed by less than the tolerance.
DIGITS = 11
TOLERANCE = 1e-10
MOST_DELAYS = 16  # a flexible start is put off so often at most; once is enough with one window a job


def check_objectives(names: Sequence[str]) -> None:
    """Refuse anything but one to three different objectives."""
    for name in names:
        if not isinstance(name, str) or name not in SIGN:
            raise InputError(f"unknown objective {quoted(name)}; choose from {', '.join(SIGN)}")
    if not 1 <= len(set(names)) == len(names) <= 3:
        raise InputError("objectives: name one to three, each once")


def tidy(value: float) -> float:
    """A figure without rounding noise; an int when it is whole.

    >>> tidy(0.1 + 0.2), tidy(58.0)
    (0.3, 58)
    """
    value = float(value)
    if not value.is_integer():
        value = float(f"{value:.{DIGITS}g}")
    return int(value) if value.is_integer() else value


def padded(limit: float) -> float:
    """The largest value that still meets an upper limit."""
    return limit + TOLERANCE * abs(limit)
