"""Read back a result that was exported as JSON."""

import json
from pathlib import Path

from linkgap.model.documents import fingerprint, result_from_dict
from linkgap.model.errors import InputError
from linkgap.model.result import Result


def read_result(path: str) -> Result:
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. Check its name and folder.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a linkgap result. Use a result that was exported as JSON.") from error
    result = result_from_dict(document)
    if document.get("fingerprint") != fingerprint(result.problem):
        raise InputError(f"The input inside {path} no longer matches its fingerprint. Use an unedited export.")
    return result
