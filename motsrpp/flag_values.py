"""Parsers for the values of flags."""

import math
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import TypeVar

from motsrpp.errors import InputError, quoted
from motsrpp.model.size_limits import MAX_NUMBER

Value = TypeVar("Value")


def flag_value(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """Make `parse` an argparse type that keeps the words of its InputError."""

    def parse_flag(text: str) -> Value:
        try:
            return parse(text)
        except InputError as error:
            raise ArgumentTypeError(str(error)) from None

    return parse_flag


def number(least: float = 0, most: float = MAX_NUMBER) -> Callable[[str], float]:
    """An argparse type for a number from `least` to `most`."""

    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise ArgumentTypeError(f"{quoted(text)} is not a number from {least:g} to {most:g}")
        return value

    return parse


def integer(least: int = 0, most: int = 2**63 - 1) -> Callable[[str], int]:
    """An argparse type for a whole number from `least` to `most`."""

    def parse(text: str) -> int:
        try:
            value = int(text)
        except ValueError:
            value = least - 1
        if not least <= value <= most:
            raise ArgumentTypeError(f"{quoted(text)} is not a whole number from {least} to {most}")
        return value

    return parse
