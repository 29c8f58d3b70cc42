"""Signing in, with the passphrase or at the provider, and the cookie that then stands for the sign-in."""

import logging
import math
import re
from dataclasses import replace
from urllib.parse import parse_qsl, quote, urlencode

import anyio
import streamlit as st
from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response

from linkgap.cases import access
from linkgap.cases.users import LOCAL, User
from linkgap.model.errors import InputError
from linkgap.server import addresses, notices
from linkgap.server.provider import Provider, ProviderError
from linkgap.server.sign_ins import SignIn, SignIns

# Anyone may send a form, so no more of one is read than a passphrase and an address need.
LARGEST_FORM = 16_384
# Seconds that a user may take at the provider.
ATTEMPT_LIFETIME = 900
ATTEMPT_COOKIE = "linkgap-attempt-"
# A provider that hangs may hold this many threads, and none of those that serve signed-in users.
PROVIDER_THREADS = 8

PASSPHRASE_USER = replace(LOCAL, name="passphrase user")

logger = logging.getLogger(__name__)


class Entrance:
    """The ways in. With a provider, the passphrase signs nobody in."""

    def __init__(self, provider: Provider | None) -> None:
        self.provider = provider
        self.sign_ins = SignIns(required=bool(provider or access.passphrase()))
        self._throttle = access.Throttle()
        self._provider_threads = anyio.CapacityLimiter(PROVIDER_THREADS)

    def sign_in_of(self, connection: HTTPConnection) -> SignIn | None:
        sign_in = self._last_sign_in(connection)
        return sign_in if sign_in and sign_in.valid else None

    def ask(self, request: Request) -> Response:
        """The sign-in form in place of a page, to which it then leads."""
        query = request.scope["query_string"].decode("latin-1")
        return self._form(401, quote(request.scope["path"]) + (f"?{query}" if query else ""))

    async def enter(self, request: Request) -> Response:
        """Take the sign-in form."""
        if request.method != "POST":
            return self._form(200, _own_address(""))
        form = await read_form(request)
        next_address = _own_address(form.get("next", ""))
        try:
            if self.provider:
                return await self._send_to(self.provider, request, next_address)
            await self.check_passphrase(request, form.get("passphrase", ""))
        except InputError as error:
            return self._refuse(error, next_address)
        return self._admit(request, PASSPHRASE_USER, next_address)

    async def come_back(self, request: Request) -> Response:
        """Take the provider's answer, but only from the browser that began the attempt."""
        cookie = ATTEMPT_COOKIE + request.query_params.get("state", "")
        attempt = dict(parse_qsl(request.cookies.get(cookie, "")))
        next_address = _own_address(attempt.get("next", ""))
        if refusal := request.query_params.get("error"):
            # Anyone can write this address, so only what looks like one of OAuth's codes is repeated.
            reason = f" ({refusal})" if re.fullmatch(r"[a-z_]{1,40}", refusal) else ""
            return self._form(401, next_address, f"The provider did not let you in{reason}. Ask whoever runs it why.")
        if not self.provider or not {"nonce", "code_verifier"} <= attempt.keys():
            return self._form(400, next_address, "That sign-in took too long, or began in another browser. Try again.")
        try:
            code = request.query_params.get("code", "")
            user = await anyio.to_thread.run_sync(
                self.provider.finish, _callback(request), code, attempt, limiter=self._provider_threads
            )
            response = self._admit(request, user, next_address)
        except InputError as error:
            response = self._refuse(error, next_address)
        response.delete_cookie(cookie)
        return response

    async def check_passphrase(self, request: Request, guess: str) -> None:
        """Return only if the guess is right."""
        client = addresses.client_address(request)
        with self._throttle.turn(client) as pause:
            await anyio.sleep(pause)
            if not self._throttle.admits(client, guess):
                raise InputError(access.WRONG_PASSPHRASE)

    async def _send_to(self, provider: Provider, request: Request, next_address: str) -> Response:
        # The provider still knows whoever signed out here, and must not simply let the next person in as them.
        last = self._last_sign_in(request)
        address, attempt = await anyio.to_thread.run_sync(
            lambda: provider.begin(_callback(request), ask_again=bool(last and last.signed_out)),
            limiter=self._provider_threads,
        )
        response = RedirectResponse(address, 303)
        cookie = ATTEMPT_COOKIE + attempt.pop("state")
        _set_cookie(request, response, cookie, urlencode({**attempt, "next": next_address}), ATTEMPT_LIFETIME)
        return response

    def _admit(self, request: Request, user: User, next_address: str) -> Response:
        if earlier := self._last_sign_in(request):
            earlier.sign_out()  # Its tabs would stay open, out of reach of Sign out.
        response = RedirectResponse(next_address, 303)
        _set_cookie(request, response, _cookie_name(), self.sign_ins.begin(user), self.sign_ins.lifetime)
        return response

    def _refuse(self, error: InputError, next_address: str) -> Response:
        if isinstance(error, ProviderError):
            logger.warning("A sign-in failed. %s", error)
            return self._form(502, next_address, f"You could not be signed in. Tell whoever runs this server: {error}")
        return self._form(401, next_address, str(error))

    def _form(self, status: int, next_address: str, error: str = "") -> Response:
        form = notices.provider_form if self.provider else notices.passphrase_form
        return form(status, addresses.base() + addresses.SIGN_IN, next_address, error)

    def _last_sign_in(self, connection: HTTPConnection) -> SignIn | None:
        return self.sign_ins.by_cookie(connection.cookies.get(_cookie_name()))


async def read_form(request: Request) -> dict[str, str]:
    """A form's fields, or none if it is too long."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_FORM:
            return {}
    return dict(parse_qsl(body.decode(errors="replace")))


def _own_address(address: str) -> str:
    """The address if it is a path on this server, or else the home page. `//host` and `/\\host` are not paths."""
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else f"{addresses.base()}/"


def _callback(request: Request) -> str:
    return f"{request.url.scheme}://{request.headers['host']}{addresses.base()}{addresses.CALLBACK}"


def _cookie_name() -> str:
    """Browsers send a host's cookies to all its ports, so two servers on one machine need two names."""
    return f"linkgap-{st.get_option('server.port')}"


def _set_cookie(request: Request, response: Response, name: str, value: str, seconds: float) -> None:
    # Origin tells of TLS where the proxy does not. With Strict, a link in a mail would always ask to sign in.
    secure = request.url.scheme == "https" or request.headers.get("origin", "").startswith("https://")
    response.set_cookie(name, value, max_age=math.ceil(seconds), secure=secure, httponly=True, samesite="lax")
