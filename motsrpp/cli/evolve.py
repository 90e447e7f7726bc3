"""tsrpp-evolve: the evolutionary methods that the papers compare with."""

import argparse

from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.searching import add_search_flags, improve_blocks
from motsrpp.extras import require_extra
from motsrpp.papers.evolutionary.flags import METHODS


def build_parser() -> Parser:
    parser = Parser(
        "tsrpp-evolve",
        "evolve a front with NSGA-II, SPEA2 or MOEA/D",
        "Runs the rivals of Morante-González et al. 2023 on cost, latency and profit, or the NSGA-II of\n"
        "Sánchez-Oro et al. 2017 on an open VRP. It starts from each front's plans, or from random ones\n"
        "given a bare instance. These are baselines for studies: to plan a day, use tsrpp-vnd. Needs pymoo.",
        [
            ("from random plans", "tsrpp-gen a280 --set 3 | tsrpp-evolve --method spea2 | tsrpp-metrics"),
            ("from the greedy front", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-evolve --time 10"),
            (
                "an open VRP",
                "tsrpp-gen A-n32-k5.vrp --open --require-all --objectives vehicles,cost,duration "
                "| tsrpp-evolve",
            ),
        ],
    )
    add_search_flags(parser, METHODS, "the name of the method")
    return parser


def run(args: argparse.Namespace) -> None:
    require_extra("evolve")
    improve_blocks(args, METHODS)


def main() -> int:
    return execute(build_parser(), run)
