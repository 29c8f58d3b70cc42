"""What is worth pointing out about a case. Nothing here changes it."""

import re
from typing import NamedTuple

import numpy as np

from linkgap.files.text.identity import mail_address
from linkgap.files.text.phones import FEWEST_DIGITS, possible_number
from linkgap.model.network import Ints, Mask, Network
from linkgap.records import regions
from linkgap.records.collection import Records
from linkgap.records.derive import Derived

# In a smaller network a handful of one-off contacts is plain to see, and trimming them may leave nothing.
_FEWEST_PEOPLE = 20
# A file is somebody's own when they are in at least this share of its records, and it has at least so many.
_OWN_SHARE, _OWN_RECORDS = 0.8, 5
# A service is in touch with most of the people whose records were taken, of whom there must be a few for it to show.
_SERVICE_SHARE, _FEWEST_SUBJECTS = 0.6, 5
_SHORT_CODE = re.compile(rf"[*#]?[0-9]{{3,{FEWEST_DIGITS - 1}}}#?")
_ROBOT = re.compile(
    r"(?:do[-_.]?not[-_.]?reply|no[-_.]?reply|mailer-daemon|postmaster|notifications?|newsletters?)\b", re.I
)
# Looking up a number's type is slow, so it is done only for so many of the best connected.
_MOST_LOOKED_UP = 500


class Service(NamedTuple):
    """Someone who may be a voicemail, a taxi firm or a mailing robot, and not a person of interest."""

    name: str
    contacts: int
    reason: str


def propose_region(records: Records) -> regions.Proposal | None:
    """The country that the case's phone numbers seem to be from."""
    return records.remember("region", None, lambda: regions.propose(records.uses))


def one_contact_advice(network: Network) -> str | None:
    """A warning, if most people have exactly one contact."""
    size, loners = len(network.names), int((_contacts(network) == 1).sum())
    if size < _FEWEST_PEOPLE or 2 * loners <= size:
        return None
    return (
        f"{loners:,} of the {size:,} people have only one contact. Each well-connected person and their one-off "
        "contacts then form a community of their own, which says little about the groups."
    )


def likely_services(derived: Derived, most: int = 50) -> list[Service]:
    """The people in the network who look like services, those with most contacts first."""
    network = derived.network
    contacts = _contacts(network)
    owners = _owners(derived)
    subjects = owners if owners.sum() >= _FEWEST_SUBJECTS else _hubs(network, contacts)
    reached = _contacts(network, among=subjects)
    total = int(subjects.sum())
    has_phones = 2 * len(regions.phone_like(network.names)) > len(network.names)
    services = []
    for rank, person in enumerate(np.argsort(-contacts, kind="stable").tolist()):
        name = network.names[person]
        if owners[person] or not contacts[person]:
            continue
        reason = _by_name(name, has_phones)
        if not reason and rank < _MOST_LOOKED_UP and has_phones:
            reason = _by_range(name, derived.shaping.region)
        if (
            not reason
            and total >= _FEWEST_SUBJECTS
            and not subjects[person]
            and reached[person] >= _SERVICE_SHARE * total
        ):
            whom = "people who have a file of their own" if subjects is owners else "people with many one-off contacts"
            reason = f"in touch with {reached[person]:,} of the {total:,} {whom}"
        if reason:
            services.append(Service(name, int(contacts[person]), reason))
    return services[:most]


def _contacts(network: Network, among: Mask | None = None) -> Ints:
    """Each person's number of contacts, or of those contacts that are `among` some people."""
    people = np.concatenate([network.sources, network.targets])
    others = np.concatenate([network.targets, network.sources])
    return np.bincount(people if among is None else people[among[others]], minlength=len(network.names))


def _owners(derived: Derived) -> Mask:
    """Who has a file of their own: a return for their phone, or a statement of their account."""
    records, index = derived.records, derived.network.index
    firsts, seconds = records.ends(derived.cast)
    owners = np.zeros(len(index), dtype=bool)
    for start, end in zip(records.starts.tolist(), records.starts[1:].tolist(), strict=False):
        if end - start >= _OWN_RECORDS:
            uses = np.bincount(np.concatenate([firsts[start:end], seconds[start:end]]))
            name = derived.cast.names[int(uses.argmax())]
            if uses.max() >= _OWN_SHARE * (end - start) and name in index:
                owners[index[name]] = True
    return owners


def _hubs(network: Network, contacts: Ints) -> Mask:
    """Where returns were joined into one file, their owners are the people with contacts whom nobody else has."""
    return _contacts(network, among=contacts == 1) >= _OWN_RECORDS


def _by_name(name: str, has_phones: bool) -> str | None:
    if has_phones and _SHORT_CODE.fullmatch(name):
        return "a short code"
    mail = mail_address(name)
    return "an address that sends mail automatically" if mail and _ROBOT.match(mail[0]) else None


def _by_range(name: str, region: str | None) -> str | None:
    import phonenumbers

    kinds = phonenumbers.PhoneNumberType
    reasons = {
        kinds.TOLL_FREE: "a freephone number",
        kinds.PREMIUM_RATE: "a premium-rate number",
        kinds.SHARED_COST: "a shared-cost number",
        kinds.UAN: "a company's national number",
        kinds.VOICEMAIL: "a voicemail number",
    }
    digits = regions.phone_like([name])
    number = possible_number(digits[0], region) if digits else None
    return reasons.get(phonenumbers.number_type(number)) if number else None
