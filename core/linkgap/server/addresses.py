"""The addresses that the gate knows, below Streamlit's `server.baseUrlPath` if one is set."""

import streamlit as st
from starlette.requests import HTTPConnection

SIGN_IN = "/sign-in"
CALLBACK = "/sign-in/callback"
SHARED = "/shared/"
HEALTH = ("/_stcore/health", "/_stcore/host-config")
SOCKET = "/_stcore/stream"
UPLOADS = "/_stcore/upload_file/"
DOWNLOADS = "/media/"
# Streamlit's scripts and fonts, the only answers that hold nothing of a case and are worth keeping.
ASSETS = "/static/"


def base() -> str:
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"/{path}" if path else ""


def route(connection: HTTPConnection) -> str:
    """The path that a request is routed by, without the base."""
    return connection.scope["path"].removeprefix(base())


def client_address(connection: HTTPConnection) -> str:
    """Uvicorn takes it from X-Forwarded-For, but only if the request comes from a proxy that it trusts."""
    return connection.client.host if connection.client else ""
