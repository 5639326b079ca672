"""One server and one Chromium for all browser tests; each test gets a scenario and a browser profile."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from dashboard.scenario.services import first_state
from dashboard.workspace.store import Workspace
from solver.search.solve import warm_up
from tests.browser.driver import PATIENCE, Tab
from tests.dashboard.live_server import Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]


@pytest.fixture(scope="session")
def chromium():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("SHOPFRONT_REQUIRE_BROWSER") == "1" else pytest.skip
        give_up("Browser tests need Chromium or Chrome on the PATH.")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    warm_up()  # fills the kernel cache, so that no test waits for the compiler
    with Server(tmp_path_factory.mktemp("server") / "workspace") as server:
        yield server


@pytest.fixture
def new_page(chromium):
    """Open a page in a browser profile of its own. Takes options such as color_scheme="dark"."""
    contexts = []

    def new_page(**options):
        contexts.append(chromium.new_context(viewport={"width": 1366, "height": 768}, **options))
        return contexts[-1].new_page()

    yield new_page
    for context in contexts:
        context.close()


@pytest.fixture
def shopfront(server, new_page):
    """A tab, not yet opened, on the mould shop in an otherwise empty workspace."""
    workspace = Workspace(server.workspace)
    for scenario in workspace.scenarios():
        workspace.delete(scenario.id)
    return Tab(new_page(), server, workspace.create("Base plan", first_state()))
