"""Which settings let other machines in, and the passphrase that must then guard the cases."""

import hashlib
import hmac
import ipaddress
import os
import threading
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

from linkgap.model.errors import InputError

PASSPHRASE_VARIABLE = "LINKGAP_PASSPHRASE"
ISSUER_VARIABLE = "LINKGAP_OIDC_ISSUER"
WRONG_PASSPHRASE = "That is not the passphrase. Each wrong try makes the next one slower."
DEAD_LINK = "This link is incomplete, has expired or has been revoked. Ask whoever sent it for a new one."
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")

# Seconds. The pause doubles with each wrong guess: a slip costs little, and a guesser gets under four tries a minute.
FIRST_PAUSE = 1.0
LONGEST_PAUSE = 16.0
# Seconds after which a client's wrong guesses are forgotten. Waiting for that is slower than guessing on.
GUESS_MEMORY = 900.0
# Further clients share one pause, so that a guesser with many addresses gains little and cannot fill the memory.
MOST_CLIENTS = 256
# One machine is commonly handed a whole IPv6 network of this prefix length.
IPV6_CLIENT_PREFIX = 64


def passphrase() -> str:
    """The passphrase, or "" if none is set. A blank one counts as none."""
    return os.environ.get(PASSPHRASE_VARIABLE, "").strip()


def serves_a_team() -> bool:
    """Whether a sign-in is set up, of either kind."""
    return bool(passphrase() or os.environ.get(ISSUER_VARIABLE))


def is_loopback(host: str) -> bool:
    """Judged from the text alone: a name that resolves to this machine today may not tomorrow."""
    host = host.strip().lower().rstrip(".").strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def exposure(address: str | None, allowed_hosts: Sequence[str], allowed_origins: Sequence[str] = ()) -> str:
    """Which of the server's settings lets another machine in, or "" if none does. `*` stands for any."""
    if not address or not is_loopback(address):
        return f"it listens on {address or 'every address'}"
    for what, hosts in (("answers to", allowed_hosts or ["*"]), ("accepts pages from", allowed_origins)):
        for host in hosts:
            if not is_loopback(host):
                return f"it {what} {'any host' if host == '*' else f'the host {host}'}"
    return ""


def host_name(host: str) -> str:
    """The name in a Host header, without its port, or "" if the header is anything more."""
    try:
        parts = urlsplit(f"//{host}")
    except ValueError:
        return ""
    return (parts.hostname or "").rstrip(".") if parts.netloc == host and "@" not in host else ""


def answers_to(host: str, allowed_hosts: Sequence[str]) -> bool:
    """Whether a Host header matches Streamlit's `server.allowedHosts`, where `*.example.org` is any subdomain."""
    name = host_name(host)
    patterns = (pattern.strip().lower().rstrip(".") for pattern in allowed_hosts)
    return bool(name) and any(
        pattern in ("*", name) or (pattern.startswith("*.") and name.endswith(pattern[1:])) for pattern in patterns
    )


def host_refusal(host: str) -> str:
    return (
        f"linkgap was opened as {host_name(host) or 'a name that it cannot read'}, which is not one of its names. "
        f"Use the address that it was started with, or start it with {PASSPHRASE_VARIABLE} set "
        "and this name in STREAMLIT_SERVER_ALLOWED_HOSTS."
    )


def refusal(reason: str) -> str:
    return (
        f"Other machines could reach linkgap, because {reason}, and no passphrase is set. "
        f"Set {PASSPHRASE_VARIABLE} and start it again, or keep it on 127.0.0.1."
    )


@dataclass
class _Guesser:
    """How one client stands."""

    pause: float = 0.0
    last_guess: float = 0.0
    waiting: bool = False


class Throttle:
    """Checks guesses at the passphrase. A wrong one delays the next from the same client, and nobody else's.

    The caller does the waiting, so that it can be done without a thread:

        with throttle.turn(address) as pause:
            time.sleep(pause)
            right = throttle.admits(address, guess)
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._guessers: dict[str, _Guesser] = {}

    @contextmanager
    def turn(self, address: str) -> Iterator[float]:
        """Give the seconds to wait before guessing. A client has one turn at a time."""
        with self._lock:
            self._forget_idle()
            guesser = self._guesser(address)
            if guesser.waiting:
                raise InputError("Another try from your computer is being checked. Wait a moment, then try again.")
            guesser.waiting = True
        try:
            yield max(guesser.last_guess + guesser.pause - time.monotonic(), 0)
        finally:
            guesser.waiting = False

    def admits(self, address: str, guess: str) -> bool:
        right = bool(passphrase()) and hmac.compare_digest(_digest(guess), _digest(passphrase()))
        with self._lock:
            guesser = self._guesser(address)
            guesser.pause = 0 if right else min(max(2 * guesser.pause, FIRST_PAUSE), LONGEST_PAUSE)
            guesser.last_guess = time.monotonic()
        return right

    def _guesser(self, address: str) -> _Guesser:
        client = _client(address)
        if client not in self._guessers and len(self._guessers) >= MOST_CLIENTS:
            client = "the rest"
        return self._guessers.setdefault(client, _Guesser())

    def _forget_idle(self) -> None:
        for client, guesser in list(self._guessers.items()):
            paused = guesser.pause and time.monotonic() < guesser.last_guess + GUESS_MEMORY
            if not paused and not guesser.waiting:
                del self._guessers[client]


def _client(address: str) -> str:
    try:
        six = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(six.ipv4_mapped or ipaddress.IPv6Network((int(six), IPV6_CLIENT_PREFIX), strict=False))


def _digest(text: str) -> bytes:
    """Digests are equally long, so comparing them does not give away the passphrase's length."""
    return hashlib.sha256(unicodedata.normalize("NFC", text.strip()).encode(errors="surrogatepass")).digest()
