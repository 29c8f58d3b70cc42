"""The flags that steer reading, and what `linkgap inspect` prints."""

import json
import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, fields

from linkgap.files.networks import Loaded
from linkgap.files.options import DIRECTIONS, SHAPES, ReadOptions
from linkgap.model.documents import network_to_dict
from linkgap.model.wording import count, listing, number


def add_reading_arguments(parser: ArgumentParser, *, groups: bool) -> None:
    """Add a flag for each field of `ReadOptions`. `groups` adds the one that only a group table needs."""
    add = parser.add_argument_group(
        "reading the network", "Whatever is not given is guessed. Name a sheet or a column, or count it from 1."
    ).add_argument
    add("--sheet", help="the sheet, or the network in a file that holds several")
    add("--shape", choices=SHAPES, help="how the table is laid out")
    add("--header-row", type=int, metavar="N", help="the row with the column names; 0 for none")
    add("--source-column", metavar="COLUMN", help="the first person of a link, or the person of an event list")
    add("--target-column", metavar="COLUMN", help="the second person of a link, or the event of an event list")
    add("--weight-column", metavar="COLUMN", help="the weight of a link, or none")
    add("--encoding", help="the text encoding, such as utf-8 or cp1252")
    add("--separator", help="comma, semicolon, tab, bar, space or one character")
    add("--decimal", metavar="{point,comma}", help="the decimal mark in weights")
    add("--both-directions", choices=DIRECTIONS, help="add the weights of A-B and B-A, or count the larger once")
    add("--count-repeats", action="store_true", help="without weights, count each repeat of a pair as weight")
    add("--keep-spellings", action="store_true", help="keep apart names that differ only in case, spacing or form")
    add("--unweighted", action="store_true", help="give every link the weight 1")
    add("--largest-component", action="store_true", help="keep only the largest connected part")

    add = parser.add_argument_group(
        "reading the people sheet" + (" and the group table" if groups else "")
    ).add_argument
    add("--people", metavar="FILE", help="a second file with labels and attributes")
    add("--people-sheet", metavar="SHEET", help="the sheet that lists people, or none")
    add("--people-header-row", type=int, metavar="N", help="its row with the column names; 0 for none")
    add("--name-column", metavar="COLUMN", help="its column with the names that the links use")
    add("--label-column", metavar="COLUMN", help="its column with the names to show, or none")
    if groups:
        add("--group-column", metavar="COLUMN", help="its column with the groups")


def options_from(args: Namespace) -> ReadOptions:
    return ReadOptions(**{field.name: getattr(args, field.name) for field in fields(ReadOptions) if field.name in args})


def print_inspection(loaded: Loaded, as_json: bool) -> None:
    network, report, choices = loaded.network, loaded.report, _choices(loaded)
    if as_json:
        document = {"format": loaded.opened.format, "choices": choices, "report": asdict(report)}
        print(json.dumps(network_to_dict(network) | document))
        return
    weight = f", with a total weight of {number(network.total_weight)}" if network.weighted else ""
    print(f"{count(len(network.names), 'person', 'people')} and {count(network.link_count, 'link')}{weight}.")
    if network.attributes:
        print(f"Attributes: {listing(network.attributes, most=30)}.")
    print(report.summary())
    flags = " ".join(
        "--" + name.replace("_", "-") + ("" if value is True else f" {shlex.quote(str(value))}")
        for name, value in choices.items()
    )
    print(f"Read as {loaded.opened.format}. Give any of these flags another value to overrule it:\n  {flags}")
    for note in network.notes:
        print(f"Note: {note}")


def _choices(loaded: Loaded) -> dict[str, str | int]:
    """What was given or guessed, as the options that would repeat it."""
    chosen = {field.name: getattr(loaded.choices, field.name) for field in fields(ReadOptions)}
    if len(loaded.opened.parts) < 2:
        del chosen["sheet"]
    return {
        name: value for name, value in chosen.items() if value is not None and value is not False and name != "people"
    }
