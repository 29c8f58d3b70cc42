"""The commands and their flags."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from linkgap.assessment.likely import DEFAULT_TOP
from linkgap.cli.reading import add_network_arguments
from linkgap.model.errors import InputError
from linkgap.model.problem import DETECTIONS
from linkgap.model.settings import SETTINGS, Resolution, Settings, Task
from linkgap.model.version import __version__
from linkgap.model.wording import capitalise
from linkgap.views.exports.formats import FORMATS

GROUPS = "FILE|COLUMN|louvain|greedy|exact"
GROUPS_HELP = "the believed groups, or a way to compute them"
MARKS_HELP = "pairs marked confirmed, ruled-out, keep or doubt"
# Reading declares this flag, since it applies to every command that reads.
_READING_SETTINGS = ("unweighted",)


class _Parser(ArgumentParser):
    """Reports a mistake in one message, as all bad input is."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See {self.prog} --help.")


def build_parser() -> ArgumentParser:
    # Abbreviations are off, since a later flag could make one ambiguous and break a script.
    parser = _Parser(prog="linkgap", description="Test believed groups against a network of links.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"linkgap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, function: str, summary: str, *, has_json: bool = True) -> ArgumentParser:
        """`function` runs the command. It is named, not imported, so that a command loads only what it needs."""
        sub = commands.add_parser(name, help=summary, description=capitalise(summary) + ".", allow_abbrev=False)
        sub.set_defaults(function=f"linkgap.cli.{function}")
        if has_json:
            sub.add_argument("--json", action="store_true", help="print JSON instead of a summary")
        return sub

    app = command("app", "main:run_app", "start the app in a browser", has_json=False)
    app.add_argument("--port", type=int, default=8501, metavar="N", help="default: %(default)s")
    app.add_argument("--host", default="127.0.0.1", metavar="ADDRESS", help="any but loopback needs a sign-in")

    add_network_arguments(command("inspect", "reading:run_inspect", "show how files are read"), groups=False)

    communities = command("communities", "solving:run_communities", "find communities from the links alone")
    communities.add_argument("--method", choices=DETECTIONS, default="exact", help="default: %(default)s")
    communities.add_argument("--resolution", type=_resolution, default=1, metavar="NUMBER", help="default: 1")
    add_settings(communities, ("time_limit", "seed"))
    add_network_arguments(communities, groups=False)

    assess = command("assess", "assess:run_assess", "weigh how far the links support the groups")
    assess.add_argument("--groups", metavar=GROUPS, help=GROUPS_HELP)
    assess.add_argument("--top", type=int, default=DEFAULT_TOP, metavar="N", help="how many likely links to list")
    assess.add_argument("--marks", metavar="FILE", help=MARKS_HELP)
    add_settings(assess, ("resolution", "time_limit", "seed"))
    add_network_arguments(assess, groups=True)

    add = command("add", "solving:run_solve", "find the fewest links that make the groups the best fit")
    add.add_argument("--groups", required=True, metavar=GROUPS, help=GROUPS_HELP)
    _add_solve_arguments(add, "add")

    sparsify = command("sparsify", "solving:run_solve", "find the fewest links that keep the groups")
    sparsify.add_argument("--groups", default="exact", metavar=GROUPS, help="the groups to keep; default: %(default)s")
    _add_solve_arguments(sparsify, "sparsify")

    verify = command("verify", "solving:run_verify", "recheck a result that was exported as JSON")
    verify.add_argument("file", metavar="FILE", help="the result to read")
    add_settings(verify, ("time_limit", "seed"))

    backup = command(
        "backup", "backup:run", "copy all saved cases to one file, even while the app runs", has_json=False
    )
    backup.add_argument("file", metavar="FILE", type=Path, help="the new file to write; it will hold real names")
    return parser


def _add_solve_arguments(parser: ArgumentParser, task: Task) -> None:
    names = [name for name, setting in SETTINGS.items() if setting.task in (None, task)]
    add_settings(parser, (name for name in names if name not in _READING_SETTINGS))
    add = parser.add_argument
    add("--marks", metavar="FILE", help=MARKS_HELP)
    add("--out", metavar="FILE", help=f"also write the result; the ending picks the format: {', '.join(FORMATS)}")
    add("--anonymous", action="store_true", help="put codes in place of names in all output")
    add_network_arguments(parser, groups=True)


def add_settings(parser: ArgumentParser, names: Iterable[str]) -> None:
    """Add the flag of each of these fields of `Settings`."""
    defaults = Settings()
    for name in names:
        setting, default = SETTINGS[name], getattr(defaults, name)
        flag = name.replace("_", "-")
        if setting.kind == "switch" and default:
            parser.add_argument(f"--no-{flag}", dest=name, action="store_false", help=f"Turn this off: {setting.help}")
        elif setting.kind == "switch":
            parser.add_argument(f"--{flag}", action="store_true", help=setting.help)
        else:
            described = setting.help + ("" if default is None else f" Default: {default}.")
            parser.add_argument(f"--{flag}", default=default, help=described, **_value_rules(name))


def settings_from(args: Namespace) -> dict[str, Any]:
    """The fields of `Settings` that this command has flags for."""
    return {name: getattr(args, name) for name in SETTINGS if name in args}


def _value_rules(name: str) -> dict[str, Any]:
    setting = SETTINGS[name]
    if name == "candidates":
        return {"metavar": "|".join([*setting.choices, "FILE"])}
    if setting.kind == "choice":
        return {"choices": tuple(setting.choices)}
    return {"metavar": setting.unit, "type": {"whole": int, "amount": float, "resolution": _resolution}[setting.kind]}


def _resolution(text: str) -> Resolution | str:
    """Other text is passed on, for the check that says what a resolution must be."""
    try:
        return float(text)
    except ValueError:
        return text
