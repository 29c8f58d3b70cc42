"""Typed values, from a workbook or from Python, as the text that a person would have written."""

import datetime
import math
from numbers import Integral, Real

from linkgap.files.text.numbers import Typed


def text_of(value: object) -> str:
    """447700900123.0 is 447700900123, and a missing value is blank."""
    if isinstance(value, str):
        return value if isinstance(value, Typed) else str(value)
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e21:
            # Spreadsheets keep 15 digits, and show zeros after them.
            return str(int(value)) if abs(value) < 2**53 else f"{float(f'{value:.15g}'):.0f}"
        return "" if math.isnan(value) else Typed(f"{value:.15g}")
    if isinstance(value, Real) and not isinstance(value, Integral):
        return text_of(float(value))
    if isinstance(value, datetime.timedelta):
        return _duration(value)
    return "" if value is None else str(value)


def _duration(span: datetime.timedelta) -> str:
    """As 26:03:04.5. The hours run on past a day."""
    minutes, milliseconds = divmod(round(abs(span.total_seconds()) * 1000), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".")
    return f"{'-' * (span.total_seconds() < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"
