"""The password's sessions, and its limit on guesses."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import httpx
import pytest
from starlette.responses import PlainTextResponse

from dashboard.sign_in.gate import Gate
from dashboard.sign_in.password import SESSION_SECONDS, TRIES_A_MINUTE, PasswordSignIn


@pytest.fixture
def clock():
    return SimpleNamespace(now=0.0)


@pytest.fixture
def visit(clock):
    """Fetch a download or, given a password, sign in. No socket is opened."""
    gate = Gate(PlainTextResponse("private"), PasswordSignIn("päss word", lambda: clock.now))
    client = httpx.AsyncClient(transport=httpx.ASGITransport(gate), base_url="https://localhost")

    def visit(password=None):
        if password is None:
            return asyncio.run(client.get("/media/plan.csv"))
        return asyncio.run(client.post("/sign-in", data={"password": password}))

    # On a thread of its own, because Playwright may have a loop running on this one.
    with ThreadPoolExecutor(1) as thread:
        yield lambda *password: thread.submit(visit, *password).result()


def test_a_session_opens_with_the_password_and_ends_in_time(visit, clock):
    assert (visit("päss").status_code, visit().status_code) == (401, 401)
    cookie = visit("päss word").headers["set-cookie"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))
    assert visit().text == "private"
    clock.now += SESSION_SECONDS + 1
    assert visit().status_code == 401


def test_guessing_is_slowed_down(visit, clock):
    for _ in range(TRIES_A_MINUTE):
        visit("guess")
    assert (visit("päss word").status_code, visit().status_code) == (429, 401)
    clock.now += 61
    visit("päss word")
    assert visit().text == "private"
