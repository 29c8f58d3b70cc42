"""The requirement that the target beats a rival, as a linear row.

Modularity does not depend on scale. So the network with its added weight is shrunk back to the old total m, and the
old weights keep a share t of themselves. With G a community's degree sum, the target's lead over a rival is then

    ΔL + γ / 4m · (2 Σ_flows s (G_to − G_from) + Σ_communities δ²)

A flow is the people who go from one community to another, s is their degree sum, and δ is what a community gains
less what it loses. ΔL, s, G and δ are linear in the added weight. Each product is replaced by a plane that lies above
it within given ranges. Where the ranges are single points, that plane is the tangent.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.rivals import Rival
from linkgap.solvers.instance import Instance

# A difference of floats counts only past this share.
ROUNDING = 1e-7


class Box(NamedTuple):
    """Ranges for each community's degree sum G, and for the share t that the old weights keep."""

    low: Floats
    high: Floats
    least_kept: float
    most_kept: float


class Rows(NamedTuple):
    """Row r says: `old[r]` t + `per_degree[:, r]` · degrees + added weight that `labels[:, r]` parts ≥ `need[r]`."""

    old: Floats
    per_degree: Floats
    labels: np.ndarray
    need: Floats

    def joined(self, other: Rows) -> Rows:
        return Rows(*(np.concatenate(both, axis=-1) for both in zip(self, other, strict=True)))

    def only(self, chosen: np.ndarray) -> Rows:
        return Rows(*(part[..., chosen] for part in self))


def totals_by(labels: Ints, amounts: Floats, length: int = 0) -> Floats:
    return np.bincount(labels, amounts, length).astype(float)


def box_rows(instance: Instance, box: Box) -> Rows:
    """The degree sums stay inside the box, and t below its top."""
    members = np.eye(instance.community_count)[instance.target]
    per_degree = np.hstack([members, -members, np.zeros((len(members), 1))])
    total = instance.floor.total / instance.step
    old = np.append(np.zeros(2 * instance.community_count), -total)
    need = np.concatenate([box.low, -box.high, [-total * box.most_kept]])
    return Rows(old, per_degree, _unchanged(instance, len(need)), need)


def _unchanged(instance: Instance, count: int) -> np.ndarray:
    return np.repeat(instance.target.astype(np.int32)[:, None], count, axis=1)


class Flows:
    """Who goes where in each of some rivals. Weights are in steps. All new communities have the degree sum 0."""

    def __init__(self, instance: Instance, rivals: Sequence[Rival], old_leads: Floats) -> None:
        """`old_leads` is each rival's ΔL on the network as given."""
        self._instance, self._old_leads = instance, old_leads
        target, communities = instance.target, instance.community_count
        self._rival_of = np.repeat(np.arange(len(rivals)), [len(rival.people) for rival in rivals])
        self._movers = _end_to_end([rival.people for rival in rivals])
        self._destinations = _end_to_end([rival.labels for rival in rivals])

        # A change is one community of one rival that gains or loses people.
        label_count = len(target) + communities
        ends = self._rival_of * label_count + np.array([target[self._movers], self._destinations])
        changes, change_of = np.unique(ends.ravel(), return_inverse=True)
        self._change_rival, labels = np.divmod(changes, label_count)
        self._community = np.minimum(labels, communities)

        origins, destinations = change_of.reshape(2, -1)
        flows, self._flow_of = np.unique(origins * len(changes) + destinations, return_inverse=True)
        self._origin, self._destination = np.divmod(flows, max(len(changes), 1))
        self._rival = self._change_rival[self._origin]
        self._from, self._to = self._community[self._origin], self._community[self._destination]

    def tangents(self, degrees: Floats) -> Rows:
        """Rows that are exact where people have these degrees."""
        sums, flows = np.append(totals_by(self._instance.target, degrees), 0), self._sums(degrees)
        change = self._arriving(flows) - self._leaving(flows)
        return self._rows(flows, sums[self._to] - sums[self._from], change, change)

    def within(self, box: Box) -> Rows:
        """Rows that every answer inside the box satisfies."""
        instance = self._instance
        low, high = np.append(box.low, 0), np.append(box.high, 0)
        least_degrees = instance.floor.degrees / instance.step * box.least_kept
        least_sums = np.append(totals_by(instance.target, least_degrees), 0)
        old_flows, most_gap = self._sums(least_degrees), high[self._to] - low[self._from]

        is_everyone = np.bincount(self._flow_of) == np.bincount(instance.target)[self._from]
        least_flows = np.maximum(old_flows, is_everyone * low[self._from])
        least_flows = np.maximum(least_flows, self._least_alone(old_flows, most_gap, box.least_kept))
        # No more than this can be added in a community, so no more can leave it.
        room = high - least_sums
        most_flows = old_flows + room[self._from]
        least_change = self._arriving(least_flows) - self._leaving(old_flows) - room[self._community]
        most_change = self._arriving(most_flows) - self._leaving(least_flows)
        loses_nobody = np.bincount(self._origin, minlength=len(self._community)) == 0
        least_change = np.where(loses_nobody, self._arriving(least_flows), least_change)
        return self._rows(least_flows, most_gap, least_change, most_change)

    def _least_alone(self, old_flows: Floats, most_gap: Floats, least_kept: float) -> Floats:
        """The degree sum that a rival's only flow must reach, even if all weight added there holds it back."""
        factor = self._square_factor
        shortfall = old_flows - self._old_leads[self._rival] * least_kept
        slope = 1 + 2 * factor * most_gap
        root = (np.sqrt(slope**2 + 8 * factor * np.maximum(shortfall, 0)) - slope) / (4 * factor)
        is_alone = np.bincount(self._rival)[self._rival] == 1
        # Without a shortfall, 0 is a root too.
        return np.where(is_alone & (shortfall > ROUNDING * old_flows), root, 0)

    @property
    def _square_factor(self) -> float:
        return self._instance.step / (4 * self._instance.floor.scaled_total)

    def _sums(self, degrees: Floats) -> Floats:
        return totals_by(self._flow_of, degrees[self._movers])

    def _arriving(self, flows: Floats) -> Floats:
        return totals_by(self._destination, flows, len(self._community))

    def _leaving(self, flows: Floats) -> Floats:
        return totals_by(self._origin, flows, len(self._community))

    def _rows(self, least_flows: Floats, most_gap: Floats, least_change: Floats, most_change: Floats) -> Rows:
        """A flow times its gap G_to − G_from gets McCormick's plane, and the square of a change gets its chord."""
        instance, count = self._instance, len(self._old_leads)
        per_sum = np.zeros((instance.community_count + 1, count))
        per_sum[self._community, self._change_rival] = 2 * (self._arriving(least_flows) - self._leaving(least_flows))
        per_degree = per_sum[instance.target]
        chord = least_change + most_change
        per_flow = 2 * most_gap + chord[self._destination] - chord[self._origin]
        per_degree[self._movers, self._rival_of] += per_flow[self._flow_of]
        need = totals_by(self._rival, 2 * least_flows * most_gap, count)
        need += totals_by(self._change_rival, least_change * most_change, count)
        labels = _unchanged(instance, count)
        labels[self._movers, self._rival_of] = self._destinations
        return Rows(self._old_leads, self._square_factor * per_degree, labels, self._square_factor * need)


def _end_to_end(arrays: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, dtype=np.int64), *arrays])
