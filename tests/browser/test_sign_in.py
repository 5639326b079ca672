"""With a sign-in set up, nothing is served without it."""

import httpx
import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.browser.driver import Tab
from tests.browser.identity_provider import identity_provider
from tests.dashboard.live_server import Server

pytestmark = pytest.mark.browser


def export_address(tab):
    tab.open("scenarios")
    with tab.page.expect_download() as download:
        tab.button("Export").click()
    assert "/media/" in download.value.url
    assert tab.page.request.get(download.value.url).body().startswith(b"PK")
    return download.value.url


def assert_closed_to_strangers(server, download):
    paths = ("/", "/schedule", "/_stcore/host-config", "/_stcore/metrics", "/favicon.png")
    for address in (download, *(server.url + path for path in paths)):
        assert httpx.get(address, trust_env=False, timeout=60).status_code == 401
    with pytest.raises(InvalidStatus, match="403"):
        connect(server.url.replace("http", "ws") + "/_stcore/stream", proxy=None, open_timeout=60)


def sign_out(tab, download):
    """Also ends a connection that is already open, as another tab's is, and a copy of the cookies."""
    cookies = {"Cookie": "; ".join(f"{each['name']}={each['value']}" for each in tab.page.context.cookies())}
    stream = tab.server.url.replace("http", "ws") + "/_stcore/stream"
    with connect(stream, additional_headers=cookies, proxy=None, open_timeout=60) as other_tab:
        click_sign_out(tab, download)
        other_tab.send(b"")
        with pytest.raises(ConnectionClosed, match="1008"):
            other_tab.recv(60)
    assert httpx.get(download, headers=cookies, trust_env=False, timeout=60).status_code == 401


def click_sign_out(tab, download):
    tab.page.get_by_role("link", name="Sign out").click()
    expect(tab.page.get_by_role("heading", name="Sign in to Shopfront")).to_be_visible()
    assert tab.page.request.get(download).status == 401


def test_a_password_guards_pages_and_downloads(new_page, tmp_path):
    with Server(tmp_path / "workspace", environment={"SHOPFRONT_PASSWORD": "two shifts"}) as server:
        tab = Tab(new_page(), server)
        page = tab.page
        page.goto(f"{server.url}/schedule")
        page.get_by_label("Password").fill("one shift")
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("alert")).to_have_text("That password is not right.")

        page.get_by_label("Password").fill("two shifts")
        page.get_by_role("button", name="Sign in").click()
        download = export_address(tab.ready())
        assert_closed_to_strangers(server, download)
        sign_out(tab, download)


def test_the_password_works_behind_a_proxy_that_hides_referrers(new_page, tmp_path):
    def as_the_proxy(route):
        response = route.fetch()
        route.fulfill(response=response, headers=response.headers | {"referrer-policy": "no-referrer"})

    with Server(tmp_path / "workspace", environment={"SHOPFRONT_PASSWORD": "two shifts"}) as server:
        page = new_page()
        page.route(f"{server.url}/sign-in", as_the_proxy, times=1)
        page.goto(f"{server.url}/sign-in")
        page.get_by_label("Password").fill("two shifts")
        with page.expect_request(lambda request: request.method == "POST") as posted:
            page.get_by_role("button", name="Sign in").click()
        # Over plain HTTP, a browser on another computer sends nothing else that tells where it came from.
        assert posted.value.header_value("origin") == server.url
        Tab(page, server).ready()


def test_streamlits_own_sign_in_guards_pages_and_downloads(new_page, tmp_path):
    environment = {"SHOPFRONT_USERS": "planner@shop.example", "NO_PROXY": "127.0.0.1"}
    with identity_provider() as provider:
        (tmp_path / ".streamlit").mkdir()
        (tmp_path / ".streamlit" / "secrets.toml").write_text(
            '[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\n'
            'cookie_secret = "only-for-this-one-test"\nclient_id = "shopfront"\nclient_secret = "unused"\n'
            f'server_metadata_url = "{provider.url}/metadata"\n'
        )
        with Server(tmp_path / "workspace", environment=environment) as server:
            tab = Tab(new_page(), server)
            tab.page.goto(server.url)
            provider.email = "visitor@shop.example"
            tab.page.get_by_role("link", name="Sign in").click()
            expect(tab.page.get_by_role("alert")).to_contain_text("not on the list")

            provider.email = "Planner@shop.example"
            tab.page.get_by_role("link", name="Sign in").click()
            download = export_address(tab.ready())
            assert_closed_to_strangers(server, download)
            sign_out(tab, download)

            tab.page.get_by_role("link", name="Sign in").click()
            tab.ready()
