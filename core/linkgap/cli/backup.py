"""`linkgap backup FILE`: a sound copy of the saved cases, made while the app runs."""

import argparse
from pathlib import Path

from linkgap.cases.database import Database
from linkgap.cases.folder import data_folder

HELP = "copy all saved cases to one file, even while the app runs"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the new file to write; it will hold real names")


def run(arguments: argparse.Namespace) -> int:
    database = Database(data_folder())
    target = arguments.file.expanduser()
    database.back_up(target)
    print(f"Copied the cases in {database.folder} to {target}.")
    print(f"To restore them, stop linkgap and put that file in an empty folder as {database.path.name}.")
    return 0
