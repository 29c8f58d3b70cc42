"""Who is signed in. The gate keeps this in memory and the pages read it, so a restart signs everyone out."""

import math
import os
import secrets
import time
from dataclasses import dataclass, field

from linkgap.cases.users import User
from linkgap.model.errors import InputError

HOURS_VARIABLE = "LINKGAP_SIGN_IN_HOURS"
# One long shift.
DEFAULT_HOURS = 12
# The gate names a socket's sign-in in this header, and Streamlit hands it to the pages as `st.user[USER_KEY]`.
HEADER = "x-linkgap-sign-in"
USER_KEY = "linkgap_sign_in"


@dataclass(eq=False)
class SignIn:
    """One browser's stay, with what has been handed to its tabs."""

    user: User
    expires: float
    id: str = field(default_factory=secrets.token_urlsafe)
    """Its name inside the server. Unlike the cookie, it lets nobody in."""
    signed_out: bool = False
    tabs: set[str] = field(default_factory=set)
    """The ids of its Streamlit sessions."""
    open_cases: dict[str, str | None] = field(default_factory=dict)
    """The case that each tab shows."""
    downloads: dict[str, str | None] = field(default_factory=dict)
    """The name under /media of each file made for it, and the case that was open then."""

    @property
    def valid(self) -> bool:
        return not self.signed_out and time.time() < self.expires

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
