"""Streamlit's own sign-in, through an OpenID Connect provider named in its secrets.toml.

Streamlit offers the result only inside a page, too late to guard downloads, so this reads its
cookie with its private helpers. The tests sign in for real, and so catch a release that moves them.
"""

import os
from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import quote

from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response
from streamlit import auth_util
from streamlit.errors import StreamlitAuthError
from streamlit.user_info import generate_login_redirect_url
from streamlit.web.server.starlette import starlette_websocket
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME

from dashboard.sign_in.gate import SIGN_IN_PATH, SIGN_OUT_PATH, SignInError
from dashboard.sign_in.page import sign_in_page

USERS_VARIABLE = "SHOPFRONT_USERS"
SHORTEST_SECRET = 16


def has_provider() -> bool:
    return bool(auth_util.get_secrets_auth_section())


class ProviderSignIn:
    """Admits whoever the provider vouches for or, given SHOPFRONT_USERS, only those e-mail addresses."""

    open_paths: tuple[str, ...] = ("/auth/login", "/oauth2callback", SIGN_OUT_PATH)

    def __init__(self) -> None:
        section = auth_util.get_secrets_auth_section()
        named = [
            name for name, value in section.items() if isinstance(value, Mapping) and "client_id" in value
        ]
        self._providers = ["default", *named] if "client_id" in section or not named else named
        self._users = set(os.environ.get(USERS_VARIABLE, "").lower().replace(",", " ").split())
        try:
            for provider in self._providers:
                auth_util.validate_auth_credentials(provider)
        except StreamlitAuthError as error:
            raise SignInError(" ".join(str(error).split())) from error
        if len(str(section["cookie_secret"])) < SHORTEST_SECRET:
            raise SignInError(f"cookie_secret in secrets.toml needs {SHORTEST_SECRET} or more characters.")
        if not auth_util.is_authlib_installed():
            raise SignInError('Streamlit\'s sign-in needs Authlib: pip install "streamlit[auth]"')

    def admits(self, request: HTTPConnection) -> bool:
        user = _signed_in_user(request)
        if not user or not self._users:
            return bool(user)
        return str(user.get("email", "")).lower() in self._users and user.get("email_verified") is not False

    async def answer(self, request: Request) -> Response:
        if (provider := request.query_params.get("with", "")) in self._providers:
            return RedirectResponse(generate_login_redirect_url(provider), 303)
        links = "".join(
            f'<a href="{SIGN_IN_PATH}?with={quote(name)}">'
            f"Sign in{'' if name == 'default' else f' with {escape(name)}'}</a>"
            for name in self._providers
        )
        if _signed_in_user(request) and not self.admits(request):
            return sign_in_page(links, "That account is not on the list of users. Try another.", 403)
        return sign_in_page(links)


def _signed_in_user(request: HTTPConnection) -> dict[str, Any]:
    cookie = starlette_websocket._get_signed_cookie_with_chunks(request.cookies, USER_COOKIE_NAME)
    origin = auth_util.get_origin_from_redirect_uri() or ""
    user = starlette_websocket._parse_decoded_user_cookie(cookie, origin) if cookie else {}
    return user if user.get("is_logged_in") is True else {}
