"""Named users, from the organisation's OpenID Connect provider. It is the only outside address that linkgap calls."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import urlsplit

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import BaseApp, FrameworkIntegration, OAuth2Mixin, OpenIDMixin
from authlib.integrations.requests_client import OAuth2Session
from joserfc.errors import JoseError

from linkgap.cases import access
from linkgap.cases.users import User
from linkgap.model.errors import InputError

ISSUER = access.ISSUER_VARIABLE
CLIENT_ID = "LINKGAP_OIDC_CLIENT_ID"
CLIENT_SECRET = "LINKGAP_OIDC_CLIENT_SECRET"
ADMINISTRATORS = "LINKGAP_ADMINS"
ADDRESS_CLAIM = "LINKGAP_OIDC_CLAIM"
REQUIRED = (ISSUER, CLIENT_ID, CLIENT_SECRET, ADMINISTRATORS)

# Seconds. Someone is looking at a blank page meanwhile.
PATIENCE = 10
# Only signatures that need the provider's private key count, whatever else it offers, such as "none".
SIGNATURES = ("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "Ed25519")
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")


class ProviderError(InputError):
    """The provider is down, or it and linkgap are not set up for each other."""


class _Client(OAuth2Mixin, OpenIDMixin, BaseApp):
    """Authlib's client without a web framework."""

    client_cls = OAuth2Session


@dataclass(frozen=True)
class Provider:
    """How to ask the provider who someone is: the authorisation code flow, with PKCE and a nonce."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    administrators: frozenset[str]
    address_claim: str

    @classmethod
    def from_environment(cls) -> Self | None:
        """None if no variable asks for named users. Half a set-up is refused, and never falls back to less."""
        given = {name: os.environ.get(name, "").strip() for name in (*REQUIRED, ADDRESS_CLAIM)}
        if not any(given.values()):
            return None
        if missing := [name for name in REQUIRED if not given[name]]:
            raise InputError(f"Sign-in for named users is only partly set up. Also set {', '.join(missing)}.")
        if not _is_protected(given[ISSUER]):
            raise InputError(f"{ISSUER} must be the provider's https:// address, not {given[ISSUER]}.")
        administrators = frozenset(re.findall(r"[^\s,;]+", given[ADMINISTRATORS].lower()))
        if not administrators or not all("@" in address for address in administrators):
            raise InputError(f"{ADMINISTRATORS} must list the administrators' mail addresses, with commas between.")
        claim = given[ADDRESS_CLAIM] or "email"
        return cls(given[ISSUER], given[CLIENT_ID], given[CLIENT_SECRET], administrators, claim)

    def begin(self, callback: str, *, ask_again: bool) -> tuple[str, dict[str, str]]:
        """Where to send the browser, and the attempt's secrets, which it must bring back to `finish`."""
        with self._explained():
            prompt = {"prompt": "login"} if ask_again else {}
            attempt = self._client().create_authorization_url(callback, **prompt)
        return attempt.pop("url"), attempt

    def finish(self, callback: str, code: str, attempt: Mapping[str, str]) -> User:
        """Trade the provider's code for the user that it stands for."""
        with self._explained():
            client = self._client()
            tokens = client.fetch_access_token(callback, code=code, code_verifier=attempt["code_verifier"])
            expected = {
                "iss": {"essential": True, "values": [client.server_metadata["issuer"]]},
                "aud": {"essential": True, "values": [self.client_id]},
            }
            claims = client.parse_id_token(tokens, attempt["nonce"], expected)
            if not claims:
                raise ProviderError("The sign-in provider sent no ID token. Allow linkgap the scope “openid” there.")
            if self.address_claim not in claims and _is_protected(client.server_metadata.get("userinfo_endpoint", "")):
                details = client.userinfo(token=tokens)
                if details.get("sub") == claims["sub"]:
                    claims = {**details, **claims}
        return self._user(claims)

    def _user(self, claims: Mapping[str, Any]) -> User:
        address = claims.get(self.address_claim)
        if not isinstance(address, str) or "@" not in address:
            raise ProviderError(
                f"The sign-in provider gave no mail address in the claim “{self.address_claim}”. "
                f"Let it release that claim to linkgap, or name another in {ADDRESS_CLAIM}."
            )
        if self.address_claim == "email" and claims.get("email_verified") in (False, "false"):
            raise InputError("The sign-in provider has not verified your mail address. Verify it there first.")
        if "\N{KELVIN SIGN}" in address:  # In lower case it is a plain k, and the address someone else's.
            raise InputError("Your mail address has a letter that linkgap cannot tell from a K. Use another address.")
        address = address.strip().lower()
        return User(address, str(claims.get("name") or address), administrator=address in self.administrators)

    def _client(self) -> _Client:
        """Asks for the provider's settings each time, so an outage is noticed before the browser is sent there."""
        client = _Client(
            FrameworkIntegration("linkgap"),
            client_id=self.client_id,
            client_secret=self.client_secret,
            server_metadata_url=f"{self.issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={
                "scope": "openid email profile",
                "code_challenge_method": "S256",
                "default_timeout": PATIENCE,
            },
        )
        settings = client.load_server_metadata()
        if settings["issuer"].rstrip("/") != self.issuer.rstrip("/"):
            raise ProviderError(f"The sign-in provider calls itself {settings['issuer']}. Set {ISSUER} to that.")
        if not all(_is_protected(settings[name]) for name in ENDPOINTS):
            raise ProviderError("The sign-in provider names addresses without https://. Turn on TLS there.")
        settings["id_token_signing_alg_values_supported"] = list(SIGNATURES)
        methods = settings.get("token_endpoint_auth_methods_supported", ["client_secret_basic"])
        if "client_secret_basic" not in methods:
            client.client_kwargs["token_endpoint_auth_method"] = "client_secret_post"
        return client

    @contextmanager
    def _explained(self) -> Iterator[None]:
        provider = f"The sign-in provider at {self.issuer}"
        try:
            yield
        except InputError:
            raise
        except requests.exceptions.SSLError as error:
            raise ProviderError(
                f"{provider} has a certificate that this server does not trust. "
                "Name your organisation's certificate authority in REQUESTS_CA_BUNDLE."
            ) from error
        except (requests.ConnectionError, requests.Timeout) as error:
            raise ProviderError(f"{provider} cannot be reached. Check that it is up, and {ISSUER}.") from error
        except JoseError as error:
            raise ProviderError(
                f"{provider} sent an ID token that is not valid ({error.error}). "
                f"Check this server's clock, and {CLIENT_ID}."
            ) from error
        except AuthlibBaseError as error:
            raise ProviderError(
                f"{provider} refused linkgap's request ({error.error}). Check {CLIENT_ID} and {CLIENT_SECRET}."
            ) from error
        except (requests.RequestException, ValueError, LookupError, TypeError, AttributeError) as error:
            raise ProviderError(
                f"{provider} did not answer as an OpenID Connect provider does. Check that it is up, and {ISSUER}."
            ) from error


def _is_protected(address: str) -> bool:
    """Whether secrets sent to this address are safe on the way."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return bool(parts.hostname) and (
        parts.scheme == "https" or (parts.scheme == "http" and access.is_loopback(parts.hostname or ""))
    )
