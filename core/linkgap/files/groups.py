"""The believed groups."""

from collections.abc import Mapping
from typing import Any

from linkgap.files.networks import rows_of
from linkgap.files.options import ReadOptions
from linkgap.model.network import Network


def read_groups(source: Any, network: Network, options: ReadOptions | None = None) -> tuple[Network, dict[str, str]]:
    if isinstance(source, Mapping):
        return network, {str(name): str(group) for name, group in source.items()}
    return network, {row[0]: row[1] for row in rows_of(source, 1)[1:] if row[1]}
