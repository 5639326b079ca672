"""Sign-in with one password that the planners share."""

import re
import secrets
import time
from collections import deque
from collections.abc import Callable
from urllib.parse import parse_qs

from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response

from dashboard.server.sign_in.gate import SIGN_IN_PATH, SIGN_OUT_PATH
from dashboard.server.sign_in.page import sign_in_page

SESSION_SECONDS = 7 * 24 * 3600
TRIES_A_MINUTE = 10
_LONGEST_FORM = 8192
_FORM = (
    f'<form method="post" action="{SIGN_IN_PATH}"><label for="password">Password</label>'
    '<input id="password" name="password" type="password" autocomplete="current-password" autofocus required>'
    "<button>Sign in</button></form>"
)


class PasswordSignIn:
    """Sign-in by password. Sessions live in memory, so a restart or a new password signs everyone out."""

    open_paths: tuple[str, ...] = ()

    def __init__(self, password: str, clock: Callable[[], float] = time.time) -> None:
        self._password = password.encode(errors="replace")
        self._clock = clock
        self._expiry: dict[str, float] = {}
        self._failures: deque[tuple[float, str]] = deque(maxlen=10_000)

    def admits(self, request: HTTPConnection) -> bool:
        return self._expiry.get(request.cookies.get(_cookie_name(request), ""), 0) > self._clock()

    def end_session(self, request: HTTPConnection) -> None:
        self._expiry.pop(request.cookies.get(_cookie_name(request), ""), None)

    async def answer(self, request: Request) -> Response:
        if request.url.path == SIGN_OUT_PATH:
            response = RedirectResponse(SIGN_IN_PATH, 303)
            response.delete_cookie(_cookie_name(request), httponly=True)
            return response
        if request.method != "POST":
            return sign_in_page(_FORM)
        typed = await _typed_password(request)
        # Nothing is awaited from here on, so guesses sent side by side are still counted one by one.
        now, client = self._clock(), request.client.host if request.client else ""
        if sum(who == client and when > now - 60 for when, who in self._failures) >= TRIES_A_MINUTE:
            return sign_in_page(_FORM, "Too many wrong passwords. Wait a minute, then try again.", 429)
        if not secrets.compare_digest(typed, self._password):
            self._failures.append((now, client))
            return sign_in_page(_FORM, "That password is not right.", 401)
        return self._open_session(request)

    def _open_session(self, request: Request) -> Response:
        self.end_session(request)  # or tabs of the earlier session would outlive the next sign-out
        now, token = self._clock(), secrets.token_urlsafe(32)
        self._expiry = {each: expiry for each, expiry in self._expiry.items() if expiry > now}
        self._expiry[token] = now + SESSION_SECONDS
        response = RedirectResponse("/", 303)
        name, secure = _cookie_name(request), request.url.is_secure
        response.set_cookie(name, token, SESSION_SECONDS, httponly=True, samesite="lax", secure=secure)
        return response


def _cookie_name(request: HTTPConnection) -> str:
    """Named after the port that the browser sees, because it shares cookies among a host's ports."""
    port = re.search(r":([0-9]+)$", request.headers.get("host", ""))
    return f"shopfront_session_{port[1] if port else 443 if request.url.is_secure else 80}"


async def _typed_password(request: Request) -> bytes:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LONGEST_FORM:
            return b""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0].encode()
