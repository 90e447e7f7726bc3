"""The commands of pyproject.toml, as plain data taken from their parsers.

argparse's own formatting differs between Python versions, so none of it is used.
"""

import argparse
import importlib
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from motsrpp.cli.shared.command import Parser

ROOT = Path(__file__).resolve().parent.parent
NOTICE = "Generated from the command's parser by `python -m tools.generate`; do not edit."
PATH_METAVARS = {"DIR", "FILE", "PATH", "SOURCE"}


@dataclass(frozen=True)
class Argument:
    """A flag, or with no `flags` a positional argument."""

    flags: tuple[str, ...]
    value: str  # what the value is called; empty for a switch
    help: str
    choices: tuple[str, ...]
    required: bool
    repeats: bool

    @property
    def takes_path(self) -> bool:
        return self.value in PATH_METAVARS

    @property
    def brief(self) -> str:
        """The help's first clause, for a shell's menu."""
        return re.split(r"; |\. | \(default", self.help)[0]


@dataclass(frozen=True)
class Command:
    name: str
    summary: str
    description: str
    examples: tuple[tuple[str, str], ...]
    groups: tuple["Group", ...]

    @property
    def options(self) -> list[Argument]:
        return [argument for group in self.groups for argument in group.arguments if argument.flags]

    @property
    def positionals(self) -> list[Argument]:
        return [argument for group in self.groups for argument in group.arguments if not argument.flags]


@dataclass(frozen=True)
class Group:
    title: str
    description: str
    arguments: tuple[Argument, ...]


def command_modules() -> dict[str, str]:
    """Each command's name, and the name of its module."""
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
    return {name: target.partition(":")[0] for name, target in sorted(scripts.items())}


def load(name: str) -> Command:
    return describe(importlib.import_module(command_modules()[name]).build_parser())


def describe(parser: Parser) -> Command:
    groups = []
    for group in parser._action_groups:
        shown = [action for action in group._group_actions if action.help != argparse.SUPPRESS]
        if shown:
            arguments = tuple(_argument(action, parser.prog) for action in shown)
            groups.append(Group(group.title or "options", group.description or "", arguments))
    description = parser.description or ""
    return Command(parser.prog, parser.summary, description, tuple(parser.examples), tuple(groups))


def _argument(action: argparse.Action, program: str) -> Argument:
    choices = tuple(str(choice) for choice in action.choices or ())
    names = action.metavar or "|".join(choices) or action.dest.upper()
    value = "" if action.nargs == 0 else names if isinstance(names, str) else " ".join(names)
    if not choices and "|" in value:  # the words of a value such as 0..1|random
        choices = tuple(word for word in value.split("|") if re.fullmatch(r"[a-z][\w-]*|\d+", word))
    return Argument(
        flags=tuple(action.option_strings),
        value=value,
        help=" ".join(((action.help or "") % {**vars(action), "prog": program}).split()),
        choices=choices,
        required=action.required if action.option_strings else action.nargs not in ("?", "*"),
        repeats=action.nargs in ("*", "+") or isinstance(action, argparse._AppendAction),
    )
