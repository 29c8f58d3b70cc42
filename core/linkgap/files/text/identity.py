"""When two names are one person: by spelling, by mail address, by phone number, or because the user says so."""

import re
from collections.abc import Collection, Iterable

from linkgap.files.text.names import fold, tidy
from linkgap.files.text.phones import Phone, reader_for

_ADDRESS = r"""[^\s@<>()\[\],;:"]+@[^\s@<>()\[\],;:"']+"""
_MAIL_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?:mailto:)?(?P<address>{_ADDRESS})(?: \((?P<shown>[^()]*)\))?",
        rf"""(?P<shown>"[^"]*"|[^<>@;"]*|{_ADDRESS}'?) ?[<\[](?:mailto:)?(?P<address>{_ADDRESS})[>\]]""",
    )
]
_LONGEST_MAIL = 400


def mail_address(name: str) -> tuple[str, str] | None:
    """The address and the display name, which may be blank, in such as `Ann Lee <ann@example.org>`."""
    if "@" not in name or len(name) > _LONGEST_MAIL:
        return None
    for form in _MAIL_FORMS:
        if found := form.fullmatch(name):
            return found["address"], (found["shown"] or "").strip("\"' ")
    return None


def spelling_key(name: str) -> str:
    """Equal for names that differ only in spacing, case or form, or in the display name of a mail address."""
    mail = mail_address(tidy(name)) if "@" in name else None
    return fold(mail[0] if mail else name)


class Identity:
    """Gives each name a key, which is the same for all the names of one person.

    >>> identity = Identity("GB", [("0117 4960700", "Ann")])
    >>> identity.key("+441174960700") == identity.key("ann"), identity.name_for("441174960700")
    (True, 'Ann')
    """

    def __init__(
        self,
        region: str | None = None,
        aliases: Iterable[tuple[str, str]] = (),
        keep_spellings: bool = False,
        kept_apart: Collection[str] = (),
    ) -> None:
        """`aliases` are pairs of a name and who that really is. Names in `kept_apart` match only as written."""
        self._phones = reader_for(region) if region else None
        self._keep_spellings = keep_spellings
        self._kept_apart = kept_apart
        self._really: dict[str, str] = {}
        self._written: dict[str, str] = {}
        for name, really in aliases:
            key, real_key = self.key(name), self.key(really)
            self._written.setdefault(self.own_key(really), really)
            if key != real_key:
                self._really[key] = real_key

    @property
    def goes_beyond_spelling(self) -> bool:
        """Whether it has a region or an alias."""
        return bool(self._phones or self._really)

    def phone(self, name: str) -> Phone | None:
        return self._phones.read(tidy(name)) if self._phones else None

    def own_key(self, name: str) -> str:
        """The key before any alias is followed."""
        if phone := self.phone(name):
            return phone.number
        if self._keep_spellings:
            return tidy(name)
        # No folded name has a capital, so these keys are like no other.
        return f"Only {name}" if name in self._kept_apart else spelling_key(name)

    def key(self, name: str) -> str:
        return self.follow(self.own_key(name))

    def follow(self, key: str) -> str:
        """The key at the end of a chain of aliases."""
        chain = []
        while key in self._really:
            chain.append(key)
            key = self._really[key]
        for passed in chain:
            self._really[passed] = key
        return key

    def name_for(self, name: str) -> str:
        """What to call someone who is known by this name alone."""
        own = self.own_key(name)
        key = self.follow(own)
        name = name if key == own else self._written.get(key, name)
        phone = self.phone(name)
        return phone.number if phone and phone.is_sure else tidy(name)
