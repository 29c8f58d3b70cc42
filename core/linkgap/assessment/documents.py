"""An assessment as plain JSON data, and back. This is what `linkgap assess --json` prints and the store keeps."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from linkgap.assessment.findings import Advice, Assessment, GroupRow, PersonRow
from linkgap.assessment.likely import LikelyLink
from linkgap.model.documents import Document, reading

_ROW_TYPES: Mapping[str, type] = {
    "by_group": GroupRow,
    "by_person": PersonRow,
    "likely_links": LikelyLink,
    "advice": Advice,
    "also_tried": Advice,
}
_DERIVED: Mapping[type, tuple[str, ...]] = {GroupRow: ("holds_together", "proven"), Advice: ("text",)}
"""Properties that are written for scripts, and worked out again on reading."""


def assessment_to_dict(assessment: Assessment) -> Document:
    rows = {key: [_to_dict(row) for row in getattr(assessment, key)] for key in _ROW_TYPES}
    return _to_dict(assessment) | rows


def assessment_from_dict(data: Mapping[str, Any]) -> Assessment:
    with reading("assessment"):
        rows = {key: [_from_dict(kind, row) for row in data[key]] for key, kind in _ROW_TYPES.items()}
        return _from_dict(Assessment, {**data, **rows})


def _to_dict(value: object) -> Document:
    cells = vars(value) | {name: getattr(value, name) for name in _DERIVED.get(type(value), ())}
    return {name: list(cell) if isinstance(cell, tuple) else cell for name, cell in cells.items()}


def _from_dict(kind: type, data: Mapping[str, Any]) -> Any:
    cells = {field.name: data[field.name] for field in fields(kind)}
    return kind(**{name: tuple(cell) if isinstance(cell, list) else cell for name, cell in cells.items()})
