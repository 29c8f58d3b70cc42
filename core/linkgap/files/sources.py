"""A file on disk or in memory, as bytes."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from linkgap.files import limits
from linkgap.model.errors import InputError


@dataclass(frozen=True)
class Upload:
    """A file held in memory: an upload, or pasted cells."""

    name: str
    data: bytes = field(repr=False)


Source = str | PathLike[str] | Upload


def fetch(source: Source) -> Upload:
    """The name and bytes of a source, which is neither empty nor past the size limit."""
    upload = source if isinstance(source, Upload) else _from_disk(Path(source))
    limits.check_file_size(upload.name, len(upload.data))
    if not upload.data:
        raise InputError(f"{upload.name} is empty. Save it again with its rows in it.")
    return upload


def _from_disk(path: Path) -> Upload:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file inside it.")
        with path.open("rb") as file:
            return Upload(path.name, file.read(limits.MAX_FILE_BYTES + 1))
    except FileNotFoundError:
        raise InputError(f"The file {path} does not exist. Check its name and its folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file {path} cannot be opened: {reason}. Check its name and permissions.") from None
