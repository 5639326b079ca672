"""A fresh workspace for each test, and the real app on top of it."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

import dashboard
from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import WORKSPACE_VARIABLE, open_services
from tests.dashboard.scenarios import solve_now

APP = Path(dashboard.__file__).with_name("app.py")


@pytest.fixture
def scenario(tmp_path, monkeypatch):
    """A tab on the mould shop."""
    monkeypatch.setenv(WORKSPACE_VARIABLE, str(tmp_path / "workspace"))
    scenario = OpenScenario(open_services())
    yield scenario
    scenario.services.runner.shut_down()


@pytest.fixture
def solved(scenario):
    return solve_now(scenario)


@pytest.fixture
def open_page(scenario):
    """Open a page by name, in the tab that `scenario` stands for."""

    def open_page(name):
        app = AppTest.from_file(APP, default_timeout=120)
        app.session_state["open_scenario"] = scenario
        # AppTest.switch_page knows only pages that are files.
        app._page_hash = calc_hash(name)
        app.run()
        assert not app.exception, "\n".join([*app.exception[0].stack_trace, app.exception[0].message])
        return app

    return open_page
