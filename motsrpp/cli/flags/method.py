"""A command's --method, and the flags of each method."""

import argparse
from collections.abc import Sequence
from typing import Any

from motsrpp.cli.shared.command import Parser
from motsrpp.errors import InputError
from motsrpp.methods.declaration import Flag, Method


def add_methods(parser: Parser, methods: Sequence[Method]) -> None:
    """--method, whose default is the first, and every method's flags."""
    summaries = "; ".join(f"{method.name}: {method.summary}" for method in methods)
    parser.add_argument(
        "--method",
        choices=[method.name for method in methods],
        default=methods[0].name,
        help=f"{summaries} (default: {methods[0].name})",
    )
    group = parser.add_argument_group("flags of the methods")
    for keyword, owners in _owners(methods).items():
        metavar, *others = {flag.metavar for flag in owners.values()}
        shape: dict[str, Any] = {"metavar": keyword.upper() if others else metavar}
        group.add_argument(
            _spelt(keyword),
            dest=keyword,
            default=None,
            help=_help(owners, len(methods)),
            **(shape if metavar else {"action": "store_true"}),
        )


def _help(owners: dict[str, Flag], methods: int) -> str:
    """Each meaning of a flag, after the methods that it holds for, unless that is all of them."""
    meanings: dict[str, list[str]] = {}
    for name, flag in owners.items():
        meanings.setdefault(flag.help, []).append(name)
    return ". ".join(
        meaning if len(names) == methods else f"{', '.join(names)}: {meaning}"
        for meaning, names in meanings.items()
    )


def chosen_method(args: argparse.Namespace, methods: Sequence[Method]) -> tuple[Method, dict[str, Any]]:
    """The method and its keyword arguments. A flag of another method is refused rather than ignored."""
    (method,) = (method for method in methods if method.name == args.method)
    options = {"seed": args.seed} if method.seeded else {}
    for keyword, owners in _owners(methods).items():
        if (given := getattr(args, keyword)) is None:
            continue
        if method.name not in owners:
            raise InputError(
                f"{_spelt(keyword)} belongs to --method {' or '.join(owners)}; add that or drop it"
            )
        parse = owners[method.name].parse
        try:
            options[keyword] = parse(given) if parse else True
        except argparse.ArgumentTypeError as error:
            raise InputError(f"argument {_spelt(keyword)}: {error}; see --help") from None
    if "effort" in options and (options.get("seconds", getattr(args, "time", None)) is not None):
        raise InputError("--effort is not allowed with --time; drop one")
    return method, options


def _owners(methods: Sequence[Method]) -> dict[str, dict[str, Flag]]:
    """For each keyword, the flag as each method that has it means it."""
    owners: dict[str, dict[str, Flag]] = {}
    for method in methods:
        for flag in method.flags:
            owners.setdefault(flag.keyword, {})[method.name] = flag
    return owners


def _spelt(keyword: str) -> str:
    return "--time" if keyword == "seconds" else f"--{keyword.replace('_', '-')}"
