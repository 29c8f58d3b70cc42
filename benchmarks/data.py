"""The networks to measure on: a data folder, or else the samples."""

import argparse
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from linkgap import read_network
from linkgap.files.groups import read_groups
from linkgap.files.samples import SAMPLES, load_sample
from linkgap.model.network import Network
from linkgap.model.result import Result


def parser(description: str | None) -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("data", nargs="?", type=Path, help="a folder of NAME/edges.csv, groups.csv and optimal.csv")
    arguments.add_argument("--only", nargs="+", metavar="NAME", help="measure just these networks")
    return arguments


def names(args: argparse.Namespace, usual: Iterable[str]) -> list[str]:
    """The networks asked for; else the usual ones that the folder has, all that it has, or the samples."""
    if args.only or args.data is None:
        return args.only or [sample.key for sample in SAMPLES]
    present = sorted(path.parent.name for path in args.data.glob("*/edges.csv"))
    return [name for name in usual if name in present] or present


def load(data: Path | None, name: str, groups: str = "", *, weighted: bool = False) -> tuple[Network, dict[str, str]]:
    """A network and the groups in one of its files, which are empty if it has no such file."""
    if data is None:
        network, believed = load_sample(name)
        return network if weighted else network.unweighted(), believed if groups == "groups" else {}
    network, table = read_network(data / name / "edges.csv", unweighted=not weighted), data / name / f"{groups}.csv"
    return read_groups(table, network) if table.is_file() else (network, {})


def seconds_to(result: Result, size: float | None, *, bound: bool = False) -> float | None:
    """When a verified answer of at most `size` was first in hand; with `bound`, when it was also proven smallest."""
    if size is None:
        return None
    answered = ((moment, moment.size) for moment in result.history if moment.verified and moment.size is not None)
    return next(
        (at.seconds for at, found in answered if found <= size and (not bound or at.lower_bound >= found)), None
    )


def seconds_to_last_answer(result: Result) -> float | None:
    """From when on the run held an answer of its final size and standard of proof."""
    final = result.size, result.status != "unverified"
    changes = [moment for moment in result.history if (moment.size, moment.verified) != final]
    since = changes[-1].seconds if changes else -1
    return next((moment.seconds for moment in result.history if moment.seconds > since), None)


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(sum(map(math.log, values)) / len(values))


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    """One line of a Markdown table."""
    shown = (
        "" if cell is None else f"{cell:,.3g}" if isinstance(cell, float) and cell < 100 else cell for cell in cells
    )
    print(
        "| " + " | ".join(f"{cell:,.0f}" if isinstance(cell, float) else str(cell) for cell in shown) + " |", flush=True
    )
