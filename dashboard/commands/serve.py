"""`shopfront` with no command: the dashboard."""

from argparse import Namespace

from dashboard.server.launch import launch


def run(arguments: Namespace) -> int:
    return launch(arguments.port, arguments.host, arguments.workspace, not arguments.no_browser)
