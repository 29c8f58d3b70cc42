"""Who may see the cases: this machine freely, any other only with the passphrase."""

import hashlib
import hmac
import ipaddress
import os
import threading
import time
import unicodedata
from collections.abc import Callable, Sequence

PASSPHRASE_VARIABLE = "LINKGAP_PASSPHRASE"
LONGEST_PAUSE = 16.0


def passphrase() -> str:
    """The passphrase, or "" if none is set. A blank one counts as none."""
    return os.environ.get(PASSPHRASE_VARIABLE, "").strip()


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


def refusal(reason: str) -> str:
    return (
        f"Other machines could reach linkgap, because {reason}, and no passphrase is set. "
        f"Set {PASSPHRASE_VARIABLE} and start it again, or keep it on 127.0.0.1."
    )


class Gate:
    """Checks guesses one at a time, with a pause after each wrong one that new sessions cannot skip."""

    def __init__(self, sleep: Callable[[float], None] = time.sleep) -> None:
        self._sleep = sleep
        self._turn = threading.Lock()
        self._pause = 0.0
        self._opens = 0.0

    def admits(self, guess: str) -> bool:
        with self._turn:
            self._sleep(max(self._opens - time.monotonic(), 0))
            right = hmac.compare_digest(_digest(guess), _digest(passphrase())) and bool(passphrase())
            self._pause = 0 if right else min(max(2 * self._pause, 1), LONGEST_PAUSE)
            self._opens = time.monotonic() + self._pause
            return right


def _digest(text: str) -> bytes:
    """Digests are equally long, so comparing them does not give away the passphrase's length."""
    return hashlib.sha256(unicodedata.normalize("NFC", text.strip()).encode(errors="surrogatepass")).digest()
