"""What a rival does to the groups, in plain words."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.wording import listing, quote, quote_group
from linkgap.modularity.rivals import Rival
from linkgap.solvers.instance import Instance


@dataclass(frozen=True, eq=False)
class Story:
    """The main thing that a rival does: `people` leave group `origin`, for group `destination` or to stand apart."""

    instance: Instance
    kind: Literal["merge", "split", "move"]
    people: Ints
    origin: int
    destination: int

    @classmethod
    def of(cls, instance: Instance, rival: Rival, focus: int | None = None) -> "Story":
        """The rival's largest move, or the one that `focus` is part of."""
        origins = instance.target[rival.people]
        among = rival.people == focus if focus is not None else origins == np.bincount(origins).argmax()
        origin, destination = int(origins[among][0]), int(np.bincount(rival.labels[among]).argmax())
        people = rival.people[(origins == origin) & (rival.labels == destination)]
        people = people[np.argsort(people != focus, kind="stable")]
        if destination >= len(instance.group_names):
            return cls(instance, "split", people, origin, destination)
        members = np.count_nonzero((instance.target == origin) & (instance.network.degrees > 0))
        return cls(instance, "merge" if len(people) >= members else "move", people, origin, destination)

    def _group(self, group: int) -> str:
        return quote_group(self.instance.group_names[group])

    @property
    def _named(self) -> str:
        return listing((quote(self.instance.display(person)) for person in self.people), 3)

    @property
    def outcome(self) -> str:
        """What keeps happening to the groups."""
        origin = self._group(self.origin)
        if self.kind == "merge":
            return f"{origin} and {self._group(self.destination)} keep merging into one community"
        if self.kind == "split":
            return f"{origin} keeps splitting, with {self._named} standing apart"
        verb = "fits" if len(self.people) == 1 else "fit"
        return f"{self._named} {verb} {self._group(self.destination)} better than {origin}"

    def concerns(self, groups: set[int]) -> bool:
        return self.origin in groups or (self.kind == "merge" and self.destination in groups)

    @property
    def prevention(self) -> str:
        """What a link does, when this rival wins without it."""
        origin = self._group(self.origin)
        if self.kind == "merge":
            return f"keeps {origin} from merging with {self._group(self.destination)}"
        if self.kind == "split":
            return f"keeps {origin} from splitting"
        return f"helps to place {self._named} in {origin}, not in {self._group(self.destination)}"
