"""Starting the server, and whom it answers. Every request here goes to the test's own server on loopback."""

import os
import signal
import socket
import subprocess
import sys

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from dashboard.scenario.services import WORKSPACE_VARIABLE
from dashboard.server import launch
from dashboard.server.guard import is_loopback
from tests.dashboard.live_server import ROOT, Server


def refusal(folder, *arguments, password=""):
    """What `shopfront` says when it will not start."""
    command = [sys.executable, "-c", "import sys, dashboard.cli; sys.exit(dashboard.cli.main())"]
    ended = subprocess.run(
        [*command, "--no-browser", "--workspace", str(folder / "workspace"), *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "SHOPFRONT_PASSWORD": password},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (ended.returncode, "Traceback" in ended.stderr) == (2, False)
    return ended.stderr


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield str(listener.getsockname()[1])


def test_beyond_loopback_it_needs_a_sign_in(tmp_path, busy_port):
    assert "SHOPFRONT_PASSWORD" in refusal(tmp_path, "--host", "0.0.0.0", "--port", busy_port, password=" ")
    assert not (tmp_path / "workspace").exists()


def test_a_sign_in_that_is_half_set_up_is_refused(tmp_path, busy_port):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "secrets.toml").write_text('[auth]\nredirect_uri = "http://localhost/x"\n')
    assert "cookie_secret" in refusal(tmp_path, "--port", busy_port)


def test_secrets_that_do_not_parse_are_refused_even_on_loopback(tmp_path, busy_port):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "secrets.toml").write_text("[auth]\n", encoding="utf-8-sig")
    assert "byte-order mark" in refusal(tmp_path, "--port", busy_port)


def test_a_busy_port_or_a_damaged_workspace_stops_the_launch(tmp_path, busy_port, monkeypatch, capsys):
    monkeypatch.setenv(WORKSPACE_VARIABLE, str(tmp_path))
    # Streamlit's settings belong to the process, and so to the other tests.
    monkeypatch.setattr(launch, "load_config_options", lambda options: None)
    monkeypatch.setattr(launch, "_guarded_app", lambda host: None)
    monkeypatch.setattr(launch.config, "set_option", lambda key, value: None)
    (tmp_path / "workspace.sqlite3").write_text("not a database")

    assert launch.launch(int(busy_port), open_browser=False) == 2
    assert f"Port {busy_port} is already in use" in capsys.readouterr().err
    assert launch.launch(0, open_browser=False) == 2
    assert "is damaged" in capsys.readouterr().err


def test_only_loopback_counts_as_loopback():
    assert all(map(is_loopback, ["127.0.0.1", "127.0.0.2", "::1", "[::1]", "LocalHost"]))
    assert not any(
        map(is_loopback, ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example", "127.0.0.1.example"])
    )


def test_a_local_server_answers_only_its_own_pages_and_ends_cleanly(tmp_path):
    with Server(tmp_path / "workspace") as server, httpx.Client(trust_env=False, timeout=60) as client:
        assert server.url.startswith("http://127.0.0.1:")
        assert client.get(server.url).status_code == 200
        for path in ("/", "/media/plan.csv", "/_stcore/host-config"):
            assert client.get(server.url + path, headers={"Host": "shop.example"}).status_code == 403
        assert client.get(server.url, headers={"X-Forwarded-For": "127.0.0.2"}).status_code == 403
        stream = server.url.replace("http", "ws") + "/_stcore/stream"
        with connect(stream, origin=server.url, proxy=None, open_timeout=60):
            pass
        with pytest.raises(InvalidStatus, match="403"):
            connect(stream, origin="http://shop.example", proxy=None, open_timeout=60)

        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(120) == 0
