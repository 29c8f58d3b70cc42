"""The commands and their flags."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import Any, NoReturn

from linkgap.cli.reading import add_reading_arguments
from linkgap.model.errors import InputError
from linkgap.model.problem import DETECTIONS
from linkgap.model.settings import SETTINGS, Resolution, Settings, Task
from linkgap.model.version import __version__

GROUPS = "FILE|COLUMN|louvain|greedy|exact"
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

    def command(name: str, summary: str, subject: str = "") -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False)
        if subject:
            sub.add_argument("file", metavar=subject, help="the file to read")
            sub.add_argument("--json", action="store_true", help="print JSON instead of a summary")
        return sub

    app = command("app", "start the app in a browser")
    app.add_argument("--port", type=int, default=8501, metavar="N", help="default: %(default)s")
    app.add_argument("--host", default="127.0.0.1", metavar="ADDRESS", help="any but loopback needs a sign-in")

    add_reading_arguments(command("inspect", "show how a file is read", "NETWORK"), groups=False)

    communities = command("communities", "find communities from the links alone", "NETWORK")
    communities.add_argument("--method", choices=DETECTIONS, default="exact", help="default: %(default)s")
    communities.add_argument("--resolution", type=_resolution, default=1, metavar="NUMBER", help="default: 1")
    add_settings(communities, ("time_limit", "seed"))
    add_reading_arguments(communities, groups=False)

    add = command("add", "find the fewest links that make the groups the best fit", "NETWORK")
    add.add_argument("--groups", required=True, metavar=GROUPS, help="the believed groups, or a way to compute them")
    _add_solve_arguments(add, "add")

    sparsify = command("sparsify", "find the fewest links that keep the groups", "NETWORK")
    sparsify.add_argument("--groups", default="exact", metavar=GROUPS, help="the groups to keep; default: %(default)s")
    _add_solve_arguments(sparsify, "sparsify")

    add_settings(command("verify", "recheck a result that was exported as JSON", "FILE"), ("time_limit", "seed"))
    return parser


def _add_solve_arguments(parser: ArgumentParser, task: Task) -> None:
    names = [name for name, setting in SETTINGS.items() if setting.task in (None, task)]
    add_settings(parser, (name for name in names if name not in _READING_SETTINGS))
    add = parser.add_argument
    add("--marks", metavar="FILE", help="pairs marked confirmed, ruled-out, keep or doubt")
    add("--out", metavar="FILE", help="also write the result, in the format that the file's ending names")
    add("--anonymous", action="store_true", help="put codes in place of names in all output")
    add_reading_arguments(parser, groups=True)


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
