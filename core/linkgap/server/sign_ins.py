"""Who is signed in. The gate keeps this in memory and the pages read it, so a restart signs everyone out."""

import math
import os
import secrets
import time
from collections import deque
from dataclasses import dataclass, field

from linkgap.cases.users import User
from linkgap.model.errors import InputError

HOURS_VARIABLE = "LINKGAP_SIGN_IN_HOURS"
# One long shift.
DEFAULT_HOURS = 12
# The gate names a socket's sign-in in this header, and Streamlit hands it to the pages in its user info.
HEADER = "x-linkgap-sign-in"
USER_KEY = "linkgap_sign_in"
# Each drawing of a page offers its downloads anew. This is more than any page has buttons.
MOST_OFFERS = 1000


@dataclass
class TabState:
    """What one tab has been given."""

    case_id: str | None = None
    offers: deque[str] = field(default_factory=lambda: deque(maxlen=MOST_OFFERS))
    """What stands for the files that its download buttons can make."""


@dataclass(eq=False)
class SignIn:
    """One browser's stay, with what has been handed to its tabs."""

    user: User
    expires: float
    id: str = field(default_factory=secrets.token_urlsafe)
    """Its name inside the server. Unlike the cookie, it lets nobody in."""
    signed_out: bool = False
    tabs: dict[str, TabState] = field(default_factory=dict)
    """By the id of their Streamlit session, which outlives a dropped socket."""
    downloads: dict[str, str | None] = field(default_factory=dict)
    """The name under /media of each file made for it, and the case that was open then."""

    @property
    def valid(self) -> bool:
        return not self.signed_out and time.time() < self.expires

    def tab(self, session_id: str) -> TabState:
        """Only for an id that Streamlit gave, never for one that a browser claims."""
        return self.tabs.setdefault(session_id, TabState())

    def sign_out(self) -> None:
        self.signed_out = True


class SignIns:
    """Every sign-in of one server that has not expired, by its cookie."""

    def __init__(self, *, required: bool) -> None:
        self.required = required
        self.lifetime = _lifetime()
        self._by_cookie: dict[str, SignIn] = {}

    def begin(self, user: User) -> str:
        """Sign a user in, and return the cookie's value."""
        now = time.time()
        cookie = secrets.token_urlsafe()
        # A new dictionary each time, because the pages' threads may be reading the old one.
        kept = {other: sign_in for other, sign_in in self._by_cookie.items() if now < sign_in.expires}
        self._by_cookie = {**kept, cookie: SignIn(user, now + self.lifetime)}
        return cookie

    def by_cookie(self, cookie: str | None) -> SignIn | None:
        return self._by_cookie.get(cookie or "")

    def by_id(self, sign_in_id: object) -> SignIn | None:
        return next((sign_in for sign_in in self._by_cookie.values() if sign_in.id == sign_in_id), None)


current: SignIns | None = None
"""Those of this process's gate. None under plain `streamlit run`, which has no gate."""


def _lifetime() -> float:
    given = os.environ.get(HOURS_VARIABLE, "").strip()
    try:
        hours = float(given or DEFAULT_HOURS)
    except ValueError:
        hours = math.nan
    if not 0 < hours < math.inf:
        raise InputError(f"{HOURS_VARIABLE} must be a number of hours above 0, not {given}.")
    return hours * 3600
