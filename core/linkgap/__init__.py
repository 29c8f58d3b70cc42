"""Find the fewest links that make believed groups the best fit for a network, or that keep them so.

Only the names in `__all__` are public. The classes are there to annotate with and to read from, not to construct.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from linkgap.model.errors import InputError
from linkgap.model.version import __version__

if TYPE_CHECKING:
    from linkgap.api import add_links, assess_groups, find_communities, save_result, sparsify
    from linkgap.assessment.findings import Assessment
    from linkgap.model.network import Network
    from linkgap.model.result import Answer, Communities, Fit, Fix, Link, Result
    from linkgap.records.loading import read_network

__all__ = [
    "Answer",
    "Assessment",
    "Communities",
    "Fit",
    "Fix",
    "InputError",
    "Link",
    "Network",
    "Result",
    "__version__",
    "add_links",
    "assess_groups",
    "find_communities",
    "read_network",
    "save_result",
    "sparsify",
]


def __getattr__(name: str) -> Any:
    """Load the interface on first use, so that a worker process starts without the readers."""
    if name not in __all__:
        raise AttributeError(f"module 'linkgap' has no attribute {name!r}")
    results = import_module("linkgap.model.result")
    return getattr(results if hasattr(results, name) else import_module("linkgap.api"), name)


def __dir__() -> list[str]:
    return __all__
