"""The password's sessions, and its limit on guesses."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import httpx
import pytest
from starlette.responses import HTMLResponse, PlainTextResponse

from dashboard.server.guard import Guard
from dashboard.server.sign_in.gate import Gate
from dashboard.server.sign_in.password import SESSION_SECONDS, TRIES_A_MINUTE, PasswordSignIn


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


def in_one_browser(servers, steps):
    """Run `steps(client)` with one cookie jar, and each app behind its own port."""

    async def by_port(scope, receive, send):
        await servers[scope["server"][1]](scope, receive, send)

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(
            asyncio.run, steps(httpx.AsyncClient(transport=httpx.ASGITransport(by_port)))
        ).result()


def test_two_servers_on_one_host_keep_their_sessions_apart():
    servers = {port: Gate(PlainTextResponse("private"), PasswordSignIn("same")) for port in (8501, 8502)}

    async def steps(client):
        async def statuses():
            return [(await client.get(f"http://localhost:{port}/")).status_code for port in servers]

        for port in servers:
            await client.post(f"http://localhost:{port}/sign-in", data={"password": "same"})
        both = await statuses()
        await client.get("http://localhost:8501/auth/logout")
        return both, await statuses()

    assert in_one_browser(servers, steps) == ([200, 200], [401, 200])


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_over_https_every_cookie_is_secure(scheme):
    page = HTMLResponse("private", headers={"Set-Cookie": "_streamlit_user=1; HttpOnly"})
    response = in_one_browser(
        {8501: Guard(page, local_only=False)}, lambda client: client.get(f"{scheme}://localhost:8501/")
    )
    flags = [cookie.count("; Secure") for cookie in response.headers.get_list("set-cookie")]
    assert flags == [scheme == "https"] * 2


@pytest.mark.parametrize(
    ("origin", "site", "status"),
    [
        ("null", "same-origin", 303),
        ("null", "same-site", 403),
        ("null", "cross-site", 403),
        ("null", "none", 403),
        ("null", None, 403),
        ("http://localhost:8502", "same-origin", 403),
    ],
)
def test_a_hidden_origin_is_believed_only_on_the_browsers_word(origin, site, status):
    server = Guard(Gate(PlainTextResponse("private"), PasswordSignIn("right")), local_only=False)
    headers = {"Origin": origin} | ({"Sec-Fetch-Site": site} if site else {})
    response = in_one_browser(
        {8501: server},
        lambda client: client.post(
            "http://localhost:8501/sign-in", data={"password": "right"}, headers=headers
        ),
    )
    assert response.status_code == status
