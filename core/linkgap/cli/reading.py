"""The files that a command reads, the flags that steer and shape the reading, and what `linkgap inspect` prints."""

import json
import os
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields
from typing import Any

from linkgap.cli.terminal import plain_line
from linkgap.files.options import OPTIONS, Option, ReadOptions, flag
from linkgap.files.report import Report
from linkgap.model.documents import network_to_dict
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import count, listing, number
from linkgap.records.batch import Batch
from linkgap.records.derive import Derived
from linkgap.records.file import RecordFile
from linkgap.records.hints import likely_services, one_contact_advice
from linkgap.records.loading import Outcome, Request, conditions_of, load
from linkgap.records.shaping import DATE_ORDERS, Shaping

_TABLE_FLAGS = ("groups", "people", "candidates", "marks", "aliases", "without")
_METAVARS = {"row": "N", "column": "COLUMN", "sheet": "SHEET", "file": "FILE"}
_MOST_ATTRIBUTES = 30


def add_network_arguments(parser: ArgumentParser, *, groups: bool) -> None:
    """Add the files to read and every flag about them. `groups` adds the one that only a group table needs."""
    parser.add_argument("files", nargs="+", metavar="NETWORK", help="one or more files, folders or zips")
    add_reading_arguments(parser, groups=groups)
    _add_shaping_arguments(parser)


def add_reading_arguments(parser: ArgumentParser, *, groups: bool) -> None:
    """Add a flag for each field of `ReadOptions`."""
    sections = {
        "links": parser.add_argument_group(
            "reading the network", "Whatever is not given is guessed. Name a sheet or a column, or count it from 1."
        ),
        "people": parser.add_argument_group("reading the people sheet" + (" and the group table" if groups else "")),
    }
    for name, option in OPTIONS.items():
        if groups or option.about != "groups":
            section = sections["links" if option.about == "links" else "people"]
            section.add_argument(flag(name), help=option.help, **_value_rules(name, option))


def _add_shaping_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("who is the same person, and which records count").add_argument
    add("--region", metavar="CODE", help="phone numbers of this country, such as GB, are one person however spelt")
    add("--aliases", metavar="FILE", help="two columns: a name, and who that really is")
    add("--since", metavar="DATE", help="the first day whose records count, such as 2025-03-01")
    add("--until", metavar="DATE", help="the last day whose records count")
    add("--date-column", metavar="COLUMN", help="the column that says when a record happened")
    add("--date-order", choices=tuple(DATE_ORDERS), help="whether 03/04/2025 has the day or the month first")
    add("--where", action="append", metavar="COLUMN=VALUE", help="keep these records; repeat it for more values")
    add("--without", metavar="FILE", help="people to set aside")
    add("--min-contacts", type=int, default=0, metavar="N", help="set aside people with fewer contacts and no group")


def _value_rules(name: str, option: Option) -> dict[str, Any]:
    if option.kind == "switch":
        return {"action": "store_true"}
    if option.kind == "choice":
        return {"choices": tuple(option.choices)}
    metavar = "NAME" if name == "owner" else _METAVARS.get(option.kind)
    return {"metavar": metavar, "type": int if option.kind == "row" else str}


def options_from(args: Namespace) -> ReadOptions:
    return ReadOptions(**{name: getattr(args, name) for name in OPTIONS if name in args})


def is_input(args: Namespace, path: str | os.PathLike[str]) -> bool:
    """Whether a path is one of the files that a command was given, or already lies in one of its folders."""
    real = os.path.realpath(path)
    given = [os.path.realpath(name) for name in (*args.files, *_tables(args))]
    return real in given or (os.path.isfile(real) and any(real.startswith(name + os.sep) for name in given))  # noqa: PTH113


def _tables(args: Namespace) -> list[str]:
    return [table for name in _TABLE_FLAGS if (table := vars(args).get(name))]


def read_input(args: Namespace) -> Network:
    """The network of a command's files. If the command has groups, pass it on to `pose`, which completes it."""
    network = _load(args).network
    # An assessment gives this advice itself, and says what following it would change.
    if args.command != "assess" and not args.min_contacts and (advice := one_contact_advice(network)):
        print(f"{advice} Consider --min-contacts 2.", file=sys.stderr)
    return network


def _load(args: Namespace) -> Outcome:
    shaping = Shaping(
        region=args.region,
        since=args.since,
        until=args.until,
        date_column=args.date_column,
        date_order=args.date_order,
        where=conditions_of(args.where),
        min_contacts=args.min_contacts,
    )
    outcome = load(Request(args.files, options_from(args), shaping, args.aliases, args.without, besides=_tables(args)))
    if outcome.batch and outcome.batch.failures:
        coded = [f"{count(len(outcome.batch.failures), 'file')} could not be read. linkgap inspect says why."]
        for line in coded if vars(args).get("anonymous") else outcome.batch.unread:
            print(plain_line(f"linkgap: {line}"), file=sys.stderr)
    # People with a group may yet bring links back.
    if outcome.why_empty and "groups" not in args:
        raise InputError(outcome.why_empty)
    return outcome


def run_inspect(args: Namespace) -> int:
    outcome = _load(args)
    if args.json:
        print(json.dumps(network_to_dict(outcome.network) | _reading_document(outcome)))
    else:
        print("\n".join(map(plain_line, _inspection(outcome))))
    return 0


def _how_read(outcome: Outcome) -> tuple[str, dict[str, Any], Report]:
    """The format, the choices and the report of the first file."""
    if loaded := outcome.plain:
        return loaded.opened.format, _choices(loaded.choices, len(loaded.opened.parts) > 1), loaded.report
    assert outcome.batch
    first = outcome.batch.readings[0]
    return first.files[0].format, _choices(first.choices, first.has_several_parts), first.report


def _choices(choices: ReadOptions, has_several_parts: bool) -> dict[str, Any]:
    """What was given or guessed, as the options that would repeat it."""
    needless = {"people"} if has_several_parts and not choices.all_sheets else {"people", "sheet"}
    chosen = {field.name: getattr(choices, field.name) for field in fields(choices) if field.name not in needless}
    return {name: value for name, value in chosen.items() if value is not None and value is not False}


def _reading_document(outcome: Outcome) -> dict[str, Any]:
    kind, choices, report = _how_read(outcome)
    document: dict[str, Any] = {"format": kind, "choices": choices, "report": asdict(report)}
    if batch := outcome.batch:
        document["files"] = list(map(_file_document, batch.files))
        document["unread"] = [{"name": name, "cause": str(error)} for name, error in batch.failures]
        document["repeated"] = [{"name": name, "same_as": first} for name, first in batch.repeated]
    return document


def _file_document(file: RecordFile) -> dict[str, Any]:
    about = {"name": file.name, "sha256": file.sha256, "sheet": file.sheet, "format": file.format}
    return about | {"records": len(file), "choices": dict(file.choices), "notes": list(file.notes)}


def _inspection(outcome: Outcome) -> Iterator[str]:
    network = outcome.network
    weight = f", with a total weight of {number(network.total_weight)}" if network.weighted else ""
    yield f"{count(len(network.names), 'person', 'people')} and {count(network.link_count, 'link')}{weight}."
    yield from network.shaping.sentences() if network.shaping else ()
    if network.attributes:
        yield f"Attributes: {listing(network.attributes, _MOST_ATTRIBUTES)}."
    if outcome.batch and len(outcome.batch.files) > 1:
        yield from _file_lines(outcome.batch)
    else:
        kind, choices, report = _how_read(outcome)
        yield report.summary()
        yield f"Read as {kind}. Give any of these flags another value to overrule it:"
        yield f"  {_as_flags(choices)}"
    yield from (f"Note: {note}" for note in network.notes)
    if isinstance(network.origin, Derived):
        for service in likely_services(network.origin):
            yield f"Perhaps a service, to set aside with --without: {service.name}, {service.reason}."
    if advice := one_contact_advice(network):
        yield f"{advice} Consider --min-contacts 2."


def _file_lines(batch: Batch) -> Iterator[str]:
    """The files, under the flags that would read them as they were read."""
    by_flags: dict[str, list[RecordFile]] = {}
    for file in batch.files:
        choices = {name: value for name, value in file.choices.items() if name != "sheet"}
        by_flags.setdefault(f"Read as {file.format}, with {_as_flags(choices)}:", []).append(file)
    for heading, files in by_flags.items():
        yield heading
        yield from (f"  {file.title}: {file.summary}" for file in files)


def _as_flags(choices: Mapping[str, Any]) -> str:
    return " ".join(
        flag(name) + ("" if value is True else f" {shlex.quote(str(value))}") for name, value in choices.items()
    )
