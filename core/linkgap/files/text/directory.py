"""Finding a network's people by what another table calls them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from linkgap.files.text.identity import Identity
from linkgap.files.text.names import FILE_ID, fold, skeleton, tidy
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.shaping import ShapingFacts
from linkgap.model.wording import listing, quote

# A search for a misspelt name compares it with every other, which is too slow past so many.
_MOST_COMPARED = 5_000
_LEAST_LIKENESS = 0.8


class Directory:
    """Finds a network's people by one kind of key: their names, their labels, or their numbers in a graph file.

    A cell is matched as written, then whatever its case and spacing, and then under the network's region and merges.
    """

    def __init__(
        self, keys: Iterable[tuple[str, str]], keep_spellings: bool, identity: Identity, set_aside: Iterable[str]
    ) -> None:
        self._identity = identity
        self._set_aside = {identity.key(name): name for name in set_aside}
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._folded: dict[str, set[str]] = defaultdict(set)
        for name, key in keys:
            self._exact[key].add(name)
            if not keep_spellings:
                self._folded[fold(key)].add(name)

    @classmethod
    def best_for(cls, network: Network, columns: Sequence[Iterable[str]], keep_spellings: bool) -> "Directory":
        """The directory that knows most of some column's cells. Names win a tie, then labels."""
        kinds = [[(name, name) for name in network.names]]
        if network.labels:
            kinds.append([(n, key) for n in network.names for key in (network.labels.get(n, n), network.display(n))])
        if FILE_ID in network.attributes:
            kinds.append(list(network.attributes[FILE_ID].items()))
        shaping = network.shaping or ShapingFacts()
        identity = Identity(shaping.region, shaping.merges, keep_spellings)
        directories = [cls(keys, keep_spellings, identity, shaping.set_aside) for keys in kinds]
        return max(directories, key=lambda directory: max(map(directory.hits, columns), default=0))

    def hits(self, cells: Iterable[str]) -> int:
        return sum(bool(self._matches(cell)) for cell in set(cells))

    def respells(self, cell: str) -> bool:
        """Whether a cell matches only once case, spacing and form are ignored."""
        return (
            cell not in self._exact and tidy(cell).removeprefix("'") not in self._exact and fold(cell) in self._folded
        )

    def find(self, cell: str) -> str | None:
        matches = self._matches(cell)
        if len(matches) > 1:
            raise InputError(f"{quote(cell)} could be {listing(map(quote, sorted(matches)))}. Use one of those names.")
        return next(iter(matches), None)

    def canonical(self, cell: str) -> str:
        """What to call someone whom the network lacks: the cell itself, unless the region or a merge renames them."""
        name = self._set_aside.get(self._identity.key(cell)) or self._identity.name_for(cell)
        return cell if name == tidy(cell) else name

    def _matches(self, cell: str) -> set[str]:
        # Exports guard a name that looks like a formula with an apostrophe.
        unguarded = cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell
        written = self._exact.get(cell) or self._exact.get(tidy(unguarded)) or self._folded.get(fold(unguarded))
        if written or not (self._identity.goes_beyond_spelling or "@" in cell):
            return written or set()
        return self._by_identity.get(self._identity.key(unguarded), set())

    @cached_property
    def _by_identity(self) -> dict[str, set[str]]:
        people: dict[str, set[str]] = defaultdict(set)
        for key, names in self._exact.items():
            people[self._identity.key(key)] |= names
        return people


def with_near_matches(strangers: Sequence[str], names: Iterable[str], most: int = 10) -> str:
    """List names that a network lacks, each with the name that it may be a slip for. Those come first."""
    from difflib import get_close_matches

    known = {skeleton(name): name for name in names}
    near: Mapping[str, str | None] = {name: known.get(skeleton(name)) for name in strangers}
    described: list[str] = []
    for name in sorted(strangers, key=lambda name: near[name] is None):
        match = near[name]
        if (
            match is None
            and len(described) < most
            and len(known) <= _MOST_COMPARED
            and not re.search(r"\d|.{100}", name)
        ):
            match = next((known[key] for key in get_close_matches(skeleton(name), known, 1, _LEAST_LIKENESS)), None)
        described.append(quote(name) + (f" (perhaps {quote(match)})" if match else ""))
    return listing(described, most)
