"""The commands and their flags."""

from argparse import ArgumentParser
from typing import NoReturn

from linkgap.cli.reading import add_reading_arguments
from linkgap.model.errors import InputError
from linkgap.model.problem import DEFAULT_TIME_LIMIT, DETECTIONS, METHODS, MOST_ANSWERS, ORDERS
from linkgap.model.version import __version__

GROUPS = "FILE|COLUMN|louvain|greedy|exact"


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See {self.prog} --help.")


def build_parser() -> ArgumentParser:
    # Abbreviations are off, since a later flag could make one ambiguous and break a script.
    parser = _Parser(prog="linkgap", description="Test believed groups against a network of links.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"linkgap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, subject: str = "") -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False)
        if subject:
            sub.add_argument("file", metavar=subject, help="the file to read")
            sub.add_argument("--json", action="store_true", help="print JSON instead of a summary")
        return sub

    app = command("app", "start the app in a browser")
    app.add_argument("--port", type=int, default=8501, metavar="N", help="default: %(default)s")
    app.add_argument("--host", default="127.0.0.1", metavar="ADDRESS", help="any but loopback needs LINKGAP_PASSPHRASE")

    add_reading_arguments(command("inspect", "show how a file is read", "NETWORK"), groups=False)

    communities = command("communities", "find communities from the links alone", "NETWORK")
    communities.add_argument("--method", choices=DETECTIONS, default="exact", help="default: %(default)s")
    _add_run_arguments(communities)
    add_reading_arguments(communities, groups=False)

    _add_missing_link_arguments(command("add", "find the fewest links that make the groups the best fit", "NETWORK"))
    _add_essential_link_arguments(command("sparsify", "find the fewest links that keep the groups", "NETWORK"))
    _add_run_arguments(command("verify", "recheck a result that was exported as JSON", "FILE"))
    return parser


def _add_run_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help="default: %(default)g")
    add("--seed", type=int, default=0, metavar="N", help="default: %(default)s")


def _add_missing_link_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--groups", required=True, metavar=GROUPS, help="the believed groups, or a way to compute them")
    add("--candidates", metavar="any|existing|two-hop|published|FILE", help="the pairs that may gain weight")
    add("--max-weight", type=float, metavar="W", help="the most that a pair may weigh; default: the largest weight")
    add("--no-prune", dest="prune", action="store_false", help="published-heuristic: keep needless links")
    _add_solve_arguments(parser)


def _add_essential_link_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--groups", default="exact", metavar=GROUPS, help="the groups to keep; default: %(default)s")
    add("--stepwise", action="store_true", help="remove weight step by step, not whole links")
    add("--order", choices=ORDERS, default="dynamic", help="published-heuristic: the order of trying links")
    add(
        "--no-drop-between",
        dest="drop_between",
        action="store_false",
        help="published-heuristic: do not first drop the links between groups",
    )
    _add_solve_arguments(parser)


def _add_solve_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=METHODS, default="exact", help="default: %(default)s")
    add("--step", type=float, metavar="W", help="the unit in which weight changes; default: chosen from the weights")
    add("--strict", action="store_true", help="the groups must be the only best partition, with no tie")
    add("--marks", metavar="FILE", help="pairs marked confirmed, ruled-out, keep or doubt")
    add("--alternatives", type=int, default=MOST_ANSWERS, metavar="N", help="how many answers to look for, 1 to 10")
    add("--no-plausible", dest="plausible", action="store_false", help="take any smallest answer, plausible or not")
    add("--out", metavar="FILE", help="also write the result: .html, .xlsx, .csv, .json, .graphml or .gexf")
    add("--anonymous", action="store_true", help="put codes in place of names in all output")
    _add_run_arguments(parser)
    add_reading_arguments(parser, groups=True)
