"""A fresh workspace for each test, and the real app on top of it."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

import dashboard
from dashboard.desk import Desk
from dashboard.office import WORKSPACE_VARIABLE, open_office
from tests.dashboard.desks import solve_now

APP = Path(dashboard.__file__).with_name("app.py")


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A tab on the mould shop."""
    monkeypatch.setenv(WORKSPACE_VARIABLE, str(tmp_path / "workspace"))
    desk = Desk(open_office())
    yield desk
    desk.office.runner.shut_down()


@pytest.fixture
def solved_desk(desk):
    return solve_now(desk)


@pytest.fixture
def open_page(desk):
    """Open a page by name, in the tab that `desk` stands for."""

    def open_page(name):
        app = AppTest.from_file(APP, default_timeout=120)
        app.session_state["desk"] = desk
        # AppTest.switch_page knows only pages that are files.
        app._page_hash = calc_hash(name)
        app.run()
        assert not app.exception, "\n".join([*app.exception[0].stack_trace, app.exception[0].message])
        return app

    return open_page
