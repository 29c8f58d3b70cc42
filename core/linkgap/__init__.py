"""Find the fewest links that make believed groups the best fit for a network, or that keep them so.

Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from linkgap.model.errors import InputError
from linkgap.model.version import __version__

if TYPE_CHECKING:
    from linkgap.api import add_links, find_communities, read_network, save_result, sparsify

__all__ = ["InputError", "__version__", "add_links", "find_communities", "read_network", "save_result", "sparsify"]


def __getattr__(name: str) -> Any:
    """Load the interface on first use, so that a worker process starts without the readers."""
    if name not in __all__:
        raise AttributeError(f"module 'linkgap' has no attribute {name!r}")
    return getattr(import_module("linkgap.api"), name)


def __dir__() -> list[str]:
    return __all__
