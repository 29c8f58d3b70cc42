"""Sign-in at the provider, and every way that its set-up can be wrong."""

from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

from linkgap.cases.users import User
from linkgap.model.errors import InputError
from linkgap.server.launcher import launch
from linkgap.server.provider import REQUIRED, Provider, ProviderError
from tests.app.driving import free_port
from tests.app.hosting import ADMIN, OWNER, MockProvider
from tests.app.tabs import Client

CALLBACK = "http://127.0.0.1/sign-in/callback"


@pytest.fixture(scope="module")
def mock():
    with MockProvider(require_client_registration=True) as mock:
        client = Client(mock.url).post("/oauth2/clients", json={"redirect_uris": [CALLBACK]}).json()
        mock.variables["LINKGAP_OIDC_CLIENT_ID"] = client["client_id"]
        mock.variables["LINKGAP_OIDC_CLIENT_SECRET"] = client["client_secret"]
        yield mock


@pytest.fixture
def provider(mock, monkeypatch):
    for name, value in mock.variables.items():
        monkeypatch.setenv(name, value)
    return Provider.from_environment()


def authorise(provider, subject, **claims):
    """The provider's code for this subject, and the attempt that it answers."""
    browser = Client(provider.issuer)
    if claims:
        browser.put(f"/users/{subject}", json=claims)
    address, attempt = provider.begin(CALLBACK, ask_again=False)
    back = browser.post(address, {"sub": subject}).headers["location"]
    return parse_qs(urlsplit(back).query)["code"][0], attempt


def test_a_user_is_their_address_and_administrators_are_named(provider):
    olga = provider.finish(CALLBACK, *authorise(provider, "17", email=OWNER.title(), name="Olga"))
    assert olga == User(OWNER, "Olga")
    assert provider.finish(CALLBACK, *authorise(provider, ADMIN)).administrator


def test_another_claim_can_hold_the_address(provider):
    provider = replace(provider, address_claim="preferred_username")
    assert provider.finish(CALLBACK, *authorise(provider, "18", email=ADMIN, preferred_username=OWNER)).id == OWNER


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ({"name": "Olga"}, "LINKGAP_OIDC_CLAIM"),
        ({"email": ADMIN, "email_verified": False}, "not verified"),
        ({"email": "\N{KELVIN SIGN}im@example.org"}, "cannot tell from a K"),
    ],
)
def test_a_missing_or_doubtful_address_is_refused(provider, claims, message):
    with pytest.raises(InputError, match=message):
        provider.finish(CALLBACK, *authorise(provider, "19", **claims))


def test_a_code_works_once_and_only_with_its_own_attempt(provider):
    code, attempt = authorise(provider, OWNER)
    with pytest.raises(ProviderError, match="not valid"):
        provider.finish(CALLBACK, code, {**attempt, "nonce": "another"})
    with pytest.raises(ProviderError, match="invalid_grant"):
        provider.finish(CALLBACK, code, attempt)


def test_a_token_that_other_keys_signed_is_refused(provider, mock, monkeypatch):
    with MockProvider() as other:
        other_keys = Client(other.url).get("/jwks").json()
    monkeypatch.setitem(mock.app.view_functions, "oidc-provider-mock.jwks", lambda: other_keys)
    with pytest.raises(ProviderError, match="not valid"):
        provider.finish(CALLBACK, *authorise(provider, OWNER))


def test_a_wrong_secret_is_named(provider):
    with pytest.raises(ProviderError, match="LINKGAP_OIDC_CLIENT_SECRET"):
        replace(provider, client_secret="wrong").finish(CALLBACK, *authorise(provider, OWNER))


def test_a_provider_that_is_down_or_elsewhere_is_one_message(provider):
    for issuer, message in [
        (f"http://127.0.0.1:{free_port()}", "cannot be reached"),
        (f"{provider.issuer}/realms/staff", "did not answer as an OpenID Connect provider"),
    ]:
        with pytest.raises(ProviderError, match=message):
            replace(provider, issuer=issuer).begin(CALLBACK, ask_again=False)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *((name, " ") for name in REQUIRED),
        ("LINKGAP_OIDC_ISSUER", "http://login.example.org"),
        ("LINKGAP_OIDC_ISSUER", "login.example.org"),
        ("LINKGAP_ADMINS", "ada"),
        ("LINKGAP_SIGN_IN_HOURS", "for ever"),
        ("LINKGAP_SIGN_IN_HOURS", "0"),
    ],
)
def test_a_wrong_variable_is_named_and_nothing_is_served(provider, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    monkeypatch.setattr("socket.create_server", lambda *_, **__: pytest.fail("it opened a socket"))
    with pytest.raises(InputError, match=name):
        launch("127.0.0.1", 8501)
