"""tsrpp-construct: a first front."""

import argparse

from motsrpp.cli.flags.method import add_methods, chosen_method
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.producing import add_front_flags, front_options, write_front
from motsrpp.papers.bruni import flags as bruni
from motsrpp.papers.dewilde import flags as dewilde
from motsrpp.papers.morante import flags as morante
from motsrpp.papers.ren import flags as ren
from motsrpp.papers.sanchez_oro import flags as sanchez_oro

METHODS = [paper.CONSTRUCTION for paper in (morante, dewilde, ren, bruni, sanchez_oro)]


def build_parser() -> Parser:
    parser = Parser(
        "tsrpp-construct",
        "build a first front of plans, greedily",
        "Builds a route one customer at a time, taking the least travel for the most profit, and keeps\n"
        "each beginning of it as a plan. Every plan keeps the instance's rules. Exits 1 if none can.\n"
        "The other methods are the constructions of other papers, each for its own problem.",
        [
            ("a first front, then a good one", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd"),
            ("merge 20 randomised routes", "tsrpp-gen a280 | tsrpp-construct --alpha random --repeats 20"),
        ],
    )
    add_front_flags(parser, "construct, or the name of another method")
    add_methods(parser, METHODS)
    return parser


def run(args: argparse.Namespace) -> None:
    method, options = chosen_method(args, METHODS)
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.files import output

    with output(args.output) as file:
        for block in read_blocks(args.files):
            write_front(file, method.run(block, **front_options(args), **options))


def main() -> int:
    return execute(build_parser(), run)
