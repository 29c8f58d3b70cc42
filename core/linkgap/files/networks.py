"""The way in for a network."""

import csv
import io
from dataclasses import dataclass
from typing import Any

from python_calamine import CalamineWorkbook

from linkgap.files.options import ReadOptions
from linkgap.files.sources import Source, Upload, fetch
from linkgap.model.network import Network, exact


@dataclass(frozen=True)
class Loaded:
    network: Network


def read_network(source: Any, **options: Any) -> Network:
    return load_network(source, ReadOptions.from_keywords(options)).network


def rows_of(source: Source, sheet: int) -> list[list[Any]]:
    upload = fetch(source)
    if upload.data.startswith(b"PK"):
        return CalamineWorkbook.from_filelike(io.BytesIO(upload.data)).get_sheet_by_index(sheet).to_python()
    return list(csv.reader(io.StringIO(upload.data.decode("utf-8-sig"))))


def load_network(source: Any, options: ReadOptions) -> Loaded:
    if not isinstance(source, Upload) and hasattr(source, "edges"):
        links = [(str(u), str(v), w) for u, v, w in source.edges(data="weight", default=1)]
        network = Network.from_links(links, map(str, source))
    else:
        header, *rows = rows_of(source, 0)
        first = int(header[0] == "Date")
        weighted = header[-1] in ("weight", "Calls")
        network = Network.from_links((r[first], r[first + 1], exact(r[-1] if weighted else 1)) for r in rows)
    return Loaded(network.unweighted() if options.unweighted else network)
