"""The gate stands in front of Streamlit, whose download addresses have no check of their own."""

import os
from typing import Protocol

from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dashboard.server.guard import refuse

PASSWORD_VARIABLE = "SHOPFRONT_PASSWORD"
SIGN_IN_PATH = "/sign-in"
SIGN_OUT_PATH = "/auth/logout"
_HEALTH_PATH = "/_stcore/health"


class SignInError(Exception):
    """A sign-in is set up, but not in a way that can work."""


class SignIn(Protocol):
    """One way to sign in. Streamlit itself answers its `open_paths`, for anyone."""

    open_paths: tuple[str, ...]

    def admits(self, request: HTTPConnection) -> bool: ...

    async def answer(self, request: Request) -> Response:
        """Answer a visitor who is signing in or out."""

    def end_session(self, request: HTTPConnection) -> None:
        """From now on refuse this request's cookie, whoever sends it."""


def password_from_environment() -> str:
    """Empty if there is none. Spaces alone do not count as one."""
    password = os.environ.get(PASSWORD_VARIABLE, "")
    return password if password.strip() else ""


class Gate:
    """Middleware that lets only those who have signed in reach the app."""

    def __init__(self, app: ASGIApp, sign_in: SignIn) -> None:
        self._app = app
        self._sign_in = sign_in

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request, is_http = HTTPConnection(scope), scope["type"] == "http"

        async def receive_while_admitted() -> Message:
            """Signing out in one tab also ends the connections of the others."""
            message = await receive()
            if message["type"] == "websocket.receive" and not self._sign_in.admits(request):
                await send({"type": "websocket.close", "code": 1008})
                return {"type": "websocket.disconnect", "code": 1008}
            return message

        if is_http and scope["path"] == SIGN_OUT_PATH:
            self._sign_in.end_session(request)
        if is_http and scope["path"] in (_HEALTH_PATH, *self._sign_in.open_paths):
            await self._app(scope, receive, send)
        elif is_http and scope["path"] in (SIGN_IN_PATH, SIGN_OUT_PATH):
            await (await self._sign_in.answer(Request(scope, receive)))(scope, receive, send)
        elif self._sign_in.admits(request):
            await self._app(scope, receive_while_admitted, send)
        elif is_http and "text/html" in request.headers.get("accept", ""):
            await RedirectResponse(SIGN_IN_PATH, 303)(scope, receive, send)
        else:
            await refuse(scope, receive, send, 401, f"Sign in first, at {SIGN_IN_PATH}.")
