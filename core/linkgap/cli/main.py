"""Run one command. Exit 0 with an answer, 1 without one, and 2 for bad input."""

import os
import pkgutil
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import NoReturn

from linkgap.cli.arguments import build_parser
from linkgap.cli.terminal import keep_every_script, plain_line
from linkgap.model.errors import InputError
from linkgap.solvers.background import any_running

BAD_INPUT = 2
INTERRUPTED = 130


def run() -> NoReturn:
    keep_every_script()
    try:
        code = main(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = INTERRUPTED
    except BrokenPipeError:
        os._exit(0)
    if any_running():
        os._exit(code)  # A solver that overran its deadline would hold up an orderly exit.
    sys.exit(code)


def main(arguments: Sequence[str]) -> int:
    try:
        args = build_parser().parse_args(arguments)
        return pkgutil.resolve_name(args.function)(args)
    except InputError as error:
        print(plain_line(f"linkgap: {error}"), file=sys.stderr)
        return BAD_INPUT


def run_app(args: Namespace) -> int:
    from linkgap.server.launcher import launch

    return launch(args.host, args.port)
