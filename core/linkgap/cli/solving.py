"""The commands that solve: `communities`, `add`, `sparsify` and `verify`."""

import sys
from argparse import Namespace
from dataclasses import asdict, replace
from pathlib import Path

from linkgap.api import pose, save_result
from linkgap.cli.arguments import settings_from
from linkgap.cli.reading import is_input, options_from, read_input
from linkgap.cli.summaries import communities_summary, progress_line, result_summary
from linkgap.cli.terminal import load_solver, show, stoppable
from linkgap.model.anonymous import anonymise
from linkgap.model.checks import check_resolution
from linkgap.model.documents import communities_to_dict, result_to_dict
from linkgap.model.errors import InputError
from linkgap.model.result import Progress
from linkgap.modularity.detection import detect

PROGRESS_EVERY_SECONDS = 1


def run_communities(args: Namespace) -> int:
    resolution = check_resolution(args.resolution)
    network = read_input(args)
    with stoppable() as stop:
        found = detect(
            network, args.method, resolution=resolution, seed=args.seed, time_limit=args.time_limit, stop=stop
        )
    found = replace(found, notes=(*network.notes, *found.notes))
    shaping = {"shaping": network.shaping and network.shaping.to_dict()}
    show(args, lambda: communities_to_dict(found) | shaping, communities_summary(network, found))
    return 0


def run_solve(args: Namespace) -> int:
    problem = pose(args.command, read_input(args), args.groups, args.marks, options_from(args), **settings_from(args))
    if args.out:
        _check_destination(args)

    # Numba is slow to import, so bad input is refused before it.
    from linkgap.solvers.solve import solve

    load_solver()
    last = Progress(0.0, None, 0, False)

    def report(progress: Progress) -> None:
        nonlocal last
        is_news = replace(progress, seconds=last.seconds) != last
        if is_news and progress.seconds > last.seconds + PROGRESS_EVERY_SECONDS:
            last = progress
            print(progress_line(progress), file=sys.stderr, flush=True)

    with stoppable() as stop:
        result = solve(problem, stop=stop, on_progress=report)
    result = anonymise(result) if args.anonymous else result
    try:
        if args.out:
            save_result(result, args.out)
    finally:
        show(args, lambda: result_to_dict(result), result_summary(result))
    return 0 if result.answers else 1


def _check_destination(args: Namespace) -> None:
    """Refuse a bad --out before the solve, not after it."""
    from linkgap.views.exports.formats import check_ending

    out = Path(args.out)
    check_ending(out.suffix)
    if not out.parent.is_dir():
        raise InputError(f"The folder {out.parent} does not exist. Create it, or choose another place for --out.")
    if is_input(args, out):
        raise InputError(f"{out} is one of the input files and would be overwritten. Choose another name for --out.")


def run_verify(args: Namespace) -> int:
    from linkgap.files.results import read_result
    from linkgap.solvers.verify import verify

    result = read_result(args.file)
    with stoppable() as stop:
        recheck = verify(result, args.time_limit, args.seed, stop)
    show(args, lambda: asdict(recheck), recheck.notes)
    return 0 if recheck.upheld else 1
