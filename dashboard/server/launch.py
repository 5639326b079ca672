"""Starts the dashboard's server."""

import errno
import os
import signal
import socket
import sys
import threading
import tomllib
import webbrowser
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import streamlit as st
import uvicorn
from starlette.types import ASGIApp
from streamlit import config
from streamlit.web.bootstrap import load_config_options

from dashboard.samples import bundled_path
from dashboard.scenario.services import WORKSPACE_VARIABLE, open_services, workspace_folder
from dashboard.server.guard import Guard, is_loopback
from dashboard.server.sign_in.gate import PASSWORD_VARIABLE, Gate, SignInError
from dashboard.server.sign_in.settings import configured_sign_in
from dashboard.wording.text import plain
from dashboard.workspace.errors import WorkspaceError

DEFAULT_PORT = 8501
DEFAULT_HOST = "127.0.0.1"
_PACKAGE = Path(__file__).parents[1]


class LaunchError(Exception):
    """The server cannot start, for a reason that the user can mend."""


def launch(
    port: int | None = None,
    host: str | None = None,
    workspace: str | Path | None = None,
    open_browser: bool = True,
) -> int:
    """Serve until Ctrl-C, and return the exit status."""
    host = DEFAULT_HOST if host is None else host.strip("[]")
    if workspace is not None:
        os.environ[WORKSPACE_VARIABLE] = str(workspace)
    try:
        _configure_streamlit(host)
        app = _guarded_app(host)
        with _listen(host, DEFAULT_PORT if port is None else port) as listener:
            config.set_option("server.port", listener.getsockname()[1])
            _serve(app, listener, open_browser)
    except (LaunchError, SignInError, WorkspaceError) as error:
        print(f"shopfront: {error}", file=sys.stderr)
        return 2
    return 0


def _configure_streamlit(host: str) -> None:
    """Passed as flags, so that they hold in any folder and beat the user's own Streamlit settings."""
    file = bundled_path(".streamlit/config.toml")
    options = dict(_flatten(tomllib.loads(file.read_text(encoding="utf-8"))))
    load_config_options(options | {"server.address": host, "server.baseUrlPath": ""})


def _flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _guarded_app(host: str) -> ASGIApp:
    app = st.App(_PACKAGE / "app.py", on_script_error=_show_workspace_error)
    if sign_in := configured_sign_in(workspace_folder()):
        return Guard(Gate(app, sign_in), local_only=False)
    if not is_loopback(host):
        raise LaunchError(
            f"--host {host} would let other computers in, so it needs a sign-in. Set a password in "
            f"{PASSWORD_VARIABLE}, or set up Streamlit's own sign-in ([auth] in .streamlit/secrets.toml)."
        )
    return Guard(app, local_only=True)


def _show_workspace_error(error: Exception) -> bool:
    """A full disk, say, deserves a sentence and not a traceback."""
    if isinstance(error, WorkspaceError):
        st.error(f"{plain(error)} Reload the page once that is mended.")
    return isinstance(error, WorkspaceError)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise LaunchError(
                f"Port {port} is already in use, perhaps by another Shopfront. Choose another with --port."
            ) from error
        raise LaunchError(
            f"Cannot listen on {host}, port {port}: {error}. Check --host and --port."
        ) from error


def _serve(app: ASGIApp, listener: socket.socket, open_browser: bool) -> None:
    services = open_services()
    services.runner.compile_in_background()
    url = _url(listener)
    print(
        f"Shopfront is at {url}\nWork is saved in {services.workspace.folder}\nCtrl-C stops it.", flush=True
    )
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    options = uvicorn.Config(app, log_level="warning", ws_max_size=2**28, ws_per_message_deflate=False)
    options.timeout_graceful_shutdown = 3
    # Uvicorn raises the signal again once it has shut down; this way searches are saved after either.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        uvicorn.Server(options).run(sockets=[listener])
    with suppress(KeyboardInterrupt):
        services.runner.shut_down()
    if services.runner.is_compiling:
        os._exit(0)  # all is saved, and an orderly exit would pull LLVM from under the compiling thread


def _url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
