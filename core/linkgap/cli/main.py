"""Run one command. Exit 0 with an answer, 1 without one, and 2 for bad input."""

import json
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import NoReturn

from linkgap.api import pose, save_result
from linkgap.cli.arguments import build_parser, settings_from
from linkgap.cli.reading import options_from, print_inspection
from linkgap.cli.summaries import communities_summary, progress_line, result_summary
from linkgap.files.networks import load_network
from linkgap.model.anonymous import anonymise
from linkgap.model.documents import communities_to_dict, result_to_dict
from linkgap.model.errors import InputError
from linkgap.model.result import Progress
from linkgap.modularity.detection import detect
from linkgap.solvers.background import any_running

# Names come from files, and a terminal would obey the control characters in them.
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")


def run() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        code = main(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = 130
    except BrokenPipeError:
        os._exit(0)
    if any_running():
        os._exit(code)  # A solver that overran its deadline would hold up an orderly exit.
    sys.exit(code)


def main(arguments: Sequence[str]) -> int:
    try:
        args = build_parser().parse_args(arguments)
        return _COMMANDS[args.command](args)
    except InputError as error:
        print(f"linkgap: {error}".translate(_CONTROLS), file=sys.stderr)
        return 2


def _show(args: Namespace, document: Callable[[], object], lines: Iterable[str]) -> None:
    print(json.dumps(document()) if args.json else "\n".join(line.translate(_CONTROLS) for line in lines))


@contextmanager
def _stoppable() -> Iterator[threading.Event]:
    """Make the first Ctrl-C stop the run and keep its best answer."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def _load_solver() -> None:
    from linkgap.solvers.warm import warm_up

    notice = threading.Timer(3, print, ["Compiling the solver. This happens only once."], {"file": sys.stderr})
    notice.start()
    try:
        warm_up()
    finally:
        notice.cancel()


def _app(args: Namespace) -> int:
    from linkgap.server.launcher import launch

    return launch(args.host, args.port)


def _inspect(args: Namespace) -> int:
    print_inspection(load_network(args.file, options_from(args)), args.json)
    return 0


def _communities(args: Namespace) -> int:
    network = load_network(args.file, options_from(args)).network
    with _stoppable() as stop:
        found = detect(
            network, args.method, resolution=args.resolution, seed=args.seed, time_limit=args.time_limit, stop=stop
        )
    found = replace(found, notes=(*network.notes, *found.notes))
    _show(args, lambda: communities_to_dict(found), communities_summary(network, found))
    return 0


def _solve(args: Namespace) -> int:
    options = options_from(args)
    network = load_network(args.file, options).network
    problem = pose(args.command, network, args.groups, args.marks, options, **settings_from(args))
    if args.out:
        _check_destination(args)

    from linkgap.solvers.solve import solve

    _load_solver()
    last = Progress(0.0, None, 0, False)

    def report(progress: Progress) -> None:
        nonlocal last
        if progress.seconds > last.seconds + 1 and replace(progress, seconds=last.seconds) != last:
            print(progress_line(last := progress), file=sys.stderr, flush=True)

    with _stoppable() as stop:
        result = solve(problem, stop=stop, on_progress=report)
    result = anonymise(result) if args.anonymous else result
    try:
        if args.out:
            save_result(result, args.out)
    finally:
        _show(args, lambda: result_to_dict(result), result_summary(result))
    return 0 if result.answers else 1


def _check_destination(args: Namespace) -> None:
    """Refuse a bad --out before the solve, not after it."""
    from linkgap.views.exports.formats import check_ending

    out = Path(args.out)
    check_ending(out.suffix)
    if not out.parent.is_dir():
        raise InputError(f"The folder {out.parent} does not exist. Create it, or choose another place for --out.")
    inputs = (vars(args).get(name) for name in ("file", "groups", "people", "candidates", "marks"))
    if any(given and os.path.realpath(given) == os.path.realpath(out) for given in inputs):
        raise InputError(f"{out} is one of the input files and would be overwritten. Choose another name for --out.")


def _verify(args: Namespace) -> int:
    from linkgap.files.results import read_result
    from linkgap.solvers.verify import verify

    result = read_result(args.file)
    with _stoppable() as stop:
        verdict = verify(result, args.time_limit, args.seed, stop)
    _show(args, lambda: asdict(verdict), verdict.notes)
    return 0 if verdict.upheld else 1


_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "app": _app,
    "inspect": _inspect,
    "communities": _communities,
    "add": _solve,
    "sparsify": _solve,
    "verify": _verify,
}
