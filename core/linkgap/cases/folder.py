"""Where the store is kept."""

import os
import sys
from pathlib import Path

from platformdirs import user_data_path

FILE_NAME = "cases.sqlite3"


def data_folder() -> Path:
    """The folder that LINKGAP_HOME names, or else the system's usual place for a user's data."""
    if chosen := os.environ.get("LINKGAP_HOME"):
        return Path(chosen).expanduser().absolute()
    if sys.platform == "win32" and (lasting_folder() / FILE_NAME).exists():
        return lasting_folder()
    if _is_store_python() and not (_usual_folder() / FILE_NAME).exists():
        return lasting_folder()
    return _usual_folder()


def lasting_folder() -> Path:
    """A folder that Windows does not redirect for Python from the Microsoft Store."""
    return Path.home() / ".linkgap"


def goes_with_python(folder: Path) -> bool:
    """Whether Windows would delete this folder along with Python. An earlier linkgap kept its store there."""
    return _is_store_python() and folder == _usual_folder()


def _usual_folder() -> Path:
    return user_data_path("linkgap", appauthor=False).absolute()


def _is_store_python() -> bool:
    """Windows redirects what such a Python writes under %LOCALAPPDATA% to a private folder of its package."""
    return sys.platform == "win32" and "pythonsoftwarefoundation.python" in sys.base_prefix.lower()
