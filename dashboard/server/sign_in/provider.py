"""Streamlit's own sign-in, through an OpenID Connect provider named in its secrets.toml.

Streamlit offers the result only inside a page, too late to guard downloads, so this reads its
cookie with its private helpers. The tests sign in for real, and so catch a release that moves them.
"""

from collections.abc import Collection, Mapping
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

from dashboard.server.sign_in.gate import SIGN_IN_PATH, SIGN_OUT_PATH, SignInError
from dashboard.server.sign_in.page import sign_in_page
from dashboard.server.sign_in.signed_out import SignedOut

SHORTEST_SECRET = 16
ASSUME_VERIFIED = "assume_email_verified"
_NOT_VERIFIED = "The provider has not verified that account's e-mail address. Verify it there, and try again."
_NO_CLAIM = (
    "The provider does not say whether that e-mail address is verified. If its users cannot choose their "
    f"own addresses, whoever runs Shopfront can put {ASSUME_VERIFIED} = true in secrets.toml."
)


class ProviderSignIn:
    """Sign-in by provider. Admits whoever it vouches for or, given `users`, only those e-mail addresses."""

    open_paths: tuple[str, ...] = ("/auth/login", "/oauth2callback", SIGN_OUT_PATH)

    def __init__(self, users: Collection[str], signed_out: SignedOut) -> None:
        section = auth_util.get_secrets_auth_section()
        named = [
            name for name, value in section.items() if isinstance(value, Mapping) and "client_id" in value
        ]
        self._providers = ["default", *named] if "client_id" in section or not named else named
        self._users = {user.lower() for user in users}
        self._signed_out = signed_out
        self._assumed_verified = {
            name for name in self._providers if _assumes_verified(section.get(name, section))
        }
        try:
            for provider in self._providers:
                auth_util.validate_auth_credentials(provider)
        except StreamlitAuthError as error:
            raise SignInError(" ".join(str(error).split())) from error
        if len(str(section["cookie_secret"])) < SHORTEST_SECRET:
            raise SignInError(f"cookie_secret in secrets.toml needs {SHORTEST_SECRET} or more characters.")
        if not auth_util.is_authlib_installed():
            raise SignInError('Streamlit\'s sign-in needs Authlib: pip install ".[sign-in]", in the clone.')

    def admits(self, request: HTTPConnection) -> bool:
        user = self._user(request)
        return bool(user) and not self._objection(user)

    def end_session(self, request: HTTPConnection) -> None:
        if user := _user_in_cookie(request):
            self._signed_out.add(user)

    async def answer(self, request: Request) -> Response:
        if (provider := request.query_params.get("with", "")) in self._providers:
            self.end_session(request)  # or tabs of the earlier session would outlive the next sign-out
            return RedirectResponse(generate_login_redirect_url(provider), 303)
        links = "".join(
            f'<a href="{SIGN_IN_PATH}?with={quote(name)}">'
            f"Sign in{'' if name == 'default' else f' with {escape(name)}'}</a>"
            for name in self._providers
        )
        if (user := self._user(request)) and (objection := self._objection(user)):
            return sign_in_page(links, objection, 403)
        return sign_in_page(links)

    def _user(self, request: HTTPConnection) -> dict[str, Any]:
        user = _user_in_cookie(request)
        return {} if not user or user in self._signed_out else user

    def _objection(self, user: dict[str, Any]) -> str:
        if not self._users:
            return ""
        if str(user.get("email", "")).lower() not in self._users:
            return "That account is not on the list of users. Try another."
        verified = user.get("email_verified")
        if verified is None:
            return "" if user.get("provider") in self._assumed_verified else _NO_CLAIM
        # Some providers send the claim as text.
        return "" if str(verified).lower() == "true" else _NOT_VERIFIED


def _assumes_verified(provider: Mapping[str, Any]) -> bool:
    assumed = provider.get(ASSUME_VERIFIED, False)
    if not isinstance(assumed, bool):
        raise SignInError(f"{ASSUME_VERIFIED} in secrets.toml must be true or false, without quotes.")
    return assumed


def _user_in_cookie(request: HTTPConnection) -> dict[str, Any]:
    cookie = starlette_websocket._get_signed_cookie_with_chunks(request.cookies, USER_COOKIE_NAME)
    origin = auth_util.get_origin_from_redirect_uri() or ""
    user = starlette_websocket._parse_decoded_user_cookie(cookie, origin) if cookie else {}
    return user if user.get("is_logged_in") is True else {}
