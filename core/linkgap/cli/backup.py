"""`linkgap backup FILE`: a sound copy of the saved cases, made while the app runs."""

from argparse import Namespace

from linkgap.cases.database import Database
from linkgap.cases.folder import data_folder


def run(arguments: Namespace) -> int:
    database = Database(data_folder())
    target = arguments.file.expanduser()
    database.back_up(target)
    print(f"Copied the cases in {database.folder} to {target}.")
    print(f"To restore them, stop linkgap and put that file in an empty folder as {database.path.name}.")
    return 0
