"""tsrpp-vnd: improve a front."""

import argparse

from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.searching import add_search_flags, improve_blocks
from motsrpp.flag_values import number
from motsrpp.methods.declaration import Flag, Method
from motsrpp.papers.bruni import flags as bruni
from motsrpp.papers.dewilde import flags as dewilde
from motsrpp.papers.morante import flags as morante
from motsrpp.papers.ren import flags as ren
from motsrpp.papers.sanchez_oro import flags as sanchez_oro

EFFORT = Flag("effort", "do X times the usual work (default: 1)", "X", number(1e-6, 1e6))
METHODS = [
    Method("search", "iterated descent over the whole front", "methods.default.search", "search", (EFFORT,)),
    *(paper.IMPROVEMENT for paper in (morante, dewilde, ren, bruni, sanchez_oro)),
]


def build_parser() -> Parser:
    parser = Parser(
        "tsrpp-vnd",
        "improve a front of plans by local search",
        "Improves each front, starting from its plans. The same input, flags and seed give the same\n"
        "plans with any number of threads, unless --time is given. SIGINT or SIGTERM writes the best\n"
        "front so far, whole, and passes the remaining blocks on without searching.\n"
        "The default method takes any instance; the others are published ones, each for its own problem.",
        [
            ("the usual pipeline", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd | tsrpp-metrics"),
            ("search a saved front for another minute", "tsrpp-vnd front.ndjson --time 60 -o front.ndjson"),
            ("the published descent", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd --method paper"),
            (
                "a published method for revenue",
                "tsrpp-gen --random 100 --objectives revenue | tsrpp-vnd --method idls --time 5",
            ),
        ],
    )
    add_search_flags(parser, METHODS, "vnd, or the name of another method")
    return parser


def run(args: argparse.Namespace) -> None:
    improve_blocks(args, METHODS)


def main() -> int:
    return execute(build_parser(), run)
