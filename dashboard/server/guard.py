"""Turns away requests that another web site makes through the planner's browser."""

import ipaddress
import secrets
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip")
BROWSER_COOKIE = "shopfront_browser"
_YEAR = 365 * 24 * 3600
# The browser then loads nothing from elsewhere, whatever a library or a planner's text asks for.
_ONLY_THIS_SERVER = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'self'"


def is_loopback(host: str) -> bool:
    """Only by its spelling: what a name resolves to is up to whoever owns it."""
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


async def refuse(scope: Scope, receive: Receive, send: Send, status: int, reason: str) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": 1008})
    else:
        await PlainTextResponse(reason, status)(scope, receive, send)


def _with_secure_flag(name: bytes, value: bytes) -> tuple[bytes, bytes]:
    """Streamlit leaves the flag off its cookies, even over HTTPS."""
    lacks_it = name.lower() == b"set-cookie" and b"secure" not in value.lower().split(b"; ")
    return name, value + b"; Secure" if lacks_it else value


class Guard:
    """Middleware in front of the whole server.

    It checks the Host and Origin headers, and gives each browser a name by which it owns its searches."""

    def __init__(self, app: ASGIApp, *, local_only: bool) -> None:
        self._app = app
        self._local_only = local_only

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        if reason := self._objection(request):
            return await refuse(scope, receive, send, 403, reason)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = _ONLY_THIS_SERVER
                if scope["path"].startswith("/media/"):
                    headers["Cache-Control"] = "private, no-store"
                if BROWSER_COOKIE not in request.cookies and "text/html" in headers.get("Content-Type", ""):
                    cookie = f"{BROWSER_COOKIE}={secrets.token_hex(16)}; Max-Age={_YEAR}; Path=/"
                    headers.append("Set-Cookie", f"{cookie}; HttpOnly; SameSite=Lax")
                if request.url.is_secure:
                    message["headers"] = [_with_secure_flag(*header) for header in headers.raw]
            await send(message)

        await self._app(scope, receive, send_with_headers)

    def _objection(self, request: HTTPConnection) -> str:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if origin == "null" and request.headers.get("sec-fetch-site") == "same-origin":
            origin = None  # a referrer policy hid it, but the browser vouches in a header no page can set
        try:
            if self._local_only and not is_loopback(urlsplit(f"//{host}").hostname or ""):
                return "Shopfront answers only to localhost. To share it, set SHOPFRONT_PASSWORD."
            if self._local_only and any(name in request.headers for name in _PROXY_HEADERS):
                return "Shopfront answers through a proxy only with a sign-in. Set SHOPFRONT_PASSWORD."
            if origin is not None and urlsplit(origin).netloc.lower() != host.lower():
                return "This request came from another site. A proxy must pass the Host header on unchanged."
        except ValueError:
            return "The Host or Origin header is malformed."
        return ""
