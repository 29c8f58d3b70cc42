"""A `RecordFile` as bytes, for stores and case files. Later releases must go on reading this form.

After `MAGIC` comes one zlib stream. It holds the length of a JSON header as 4 bytes, the header in ASCII, and then
arrays of 4-byte integers with one item a record: rows, firsts, seconds, weights, and one for each column. All
integers are little-endian.
"""

import json
import re
import zlib
from decimal import Decimal
from typing import Any

import numpy as np

from linkgap.model.documents import reading
from linkgap.model.errors import InputError
from linkgap.model.network import MAX_TOTAL_UNITS
from linkgap.records import limits
from linkgap.records.file import Codes, RecordFile, Texts

FORMAT = b"linkgap-records "
MAGIC = FORMAT + b"1\n"
_INTEGER = np.dtype("<i4")
_FIXED_ARRAYS = 4
# Higher levels take three times as long to save a tenth of the space.
_LEVEL = 1


def to_bytes(file: RecordFile) -> bytes:
    header = {
        "name": file.name,
        "sha256": file.sha256,
        "sheet": file.sheet,
        "format": file.format,
        "records": len(file),
        "people": file.people,
        "weights": file.weights.values,
        "weighted": file.weighted,
        "headings": file.headings,
        "columns": [column.values for column in file.columns],
        "people_columns": file.people_columns,
        "keeps_spellings": file.keeps_spellings,
        "labels": dict(file.labels),
        "attributes": {key: dict(values) for key, values in file.attributes.items()},
        "choices": dict(file.choices),
        "summary": file.summary,
        "notes": file.notes,
    }
    text = json.dumps(header, separators=(",", ":")).encode()
    arrays = [file.rows, file.firsts, file.seconds, file.weights.codes, *(column.codes for column in file.columns)]
    parts = [len(text).to_bytes(4, "little"), text, *(array.astype(_INTEGER).tobytes() for array in arrays)]
    content = b"".join(parts)
    limits.check_packed_size(file.name, len(content))
    return MAGIC + zlib.compress(content, _LEVEL)


def from_bytes(data: bytes) -> RecordFile:
    """Raises `InputError` for anything that `to_bytes` could not have written. Nothing in the bytes is run."""
    if data.startswith(FORMAT) and not data.startswith(MAGIC):
        raise InputError("These records were saved by a later version of linkgap. Update linkgap to open them.")
    with reading("file of records"):
        _require(data.startswith(MAGIC))
        content = _inflate(data[len(MAGIC) :])
        end = 4 + int.from_bytes(content[:4], "little")
        header = json.loads(content[4:end])
        _require(type(header["records"]) is int and 0 <= header["records"] <= limits.MAX_RECORDS)
        shape = _FIXED_ARRAYS + len(header["columns"]), header["records"]
        arrays = np.frombuffer(content, _INTEGER, offset=end).astype(np.int32).reshape(shape)
        return _checked(header, list(arrays))


def _inflate(data: bytes) -> bytes:
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(data, limits.MAX_PACKED_BYTES + 1)
    except zlib.error as error:
        raise ValueError from error
    _require(stream.eof and not stream.unused_data)
    return content


def _checked(header: dict[str, Any], arrays: list[Codes]) -> RecordFile:
    rows, firsts, seconds, weight_codes, *column_codes = arrays
    name, sha256, sheet, kind, summary = _texts(
        [header[key] for key in ("name", "sha256", "sheet", "format", "summary")]
    )
    people, headings = _texts(header["people"]), _texts(header["headings"])
    weights = _coded(header["weights"], weight_codes)
    _require(bool(re.fullmatch("[0-9a-f]{64}", sha256)) and len(headings) == len(column_codes))
    _require(all(people) and len(set(people)) == len(people))
    _require(_within(firsts, len(people)) and _within(seconds, len(people)) and bool((rows >= 0).all()))
    _require(all(0 < Decimal(weight) <= MAX_TOTAL_UNITS and float(weight) >= 0 for weight in weights.values))
    _require(all(type(index) is int and 0 <= index < len(headings) for index in header["people_columns"]))
    _require(all(isinstance(value, str | int) for value in header["choices"].values()))
    known = frozenset(people)
    return RecordFile(
        name,
        sha256,
        sheet,
        kind,
        people,
        rows,
        firsts,
        seconds,
        weights,
        weighted=bool(header["weighted"]),
        headings=headings,
        columns=tuple(map(_coded, header["columns"], column_codes)),
        people_columns=tuple(header["people_columns"]),
        keeps_spellings=bool(header["keeps_spellings"]),
        labels=_about(known, header["labels"]),
        attributes={key: _about(known, values) for key, values in header["attributes"].items()},
        choices=header["choices"],
        summary=summary,
        notes=_texts(header["notes"]),
    )


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError


def _within(codes: Codes, size: int) -> bool:
    return bool(((codes >= 0) & (codes < size)).all())


def _texts(values: object) -> tuple[str, ...]:
    if not isinstance(values, list) or not set(map(type, values)) <= {str}:
        raise TypeError
    return tuple(values)


def _coded(values: list[str], codes: Codes) -> Texts:
    _require(_within(codes, len(values)))
    return Texts(_texts(values), codes)


def _about(people: frozenset[str], values: dict[str, str]) -> dict[str, str]:
    _texts(list(values.values()))
    return {name: value for name, value in values.items() if name in people}
