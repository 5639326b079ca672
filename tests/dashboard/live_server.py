"""A real Shopfront server in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
LAUNCH = "import sys; from dashboard.server.launch import launch; sys.exit(launch(0, *sys.argv[1:], False))"


class Server:
    """Listens on a free port. It starts outside the project, as a user's would."""

    def __init__(self, workspace, *, host="127.0.0.1", environment=None, script=LAUNCH):
        self.workspace = Path(workspace)
        self.workspace.mkdir(parents=True, exist_ok=True)
        inherited = {name: value for name, value in os.environ.items() if name != "SHOPFRONT_PASSWORD"}
        self.process = subprocess.Popen(
            [sys.executable, "-c", script, host, str(workspace)],
            cwd=self.workspace.parent,
            env=inherited | {"PYTHONPATH": str(ROOT)} | (environment or {}),
            stdout=subprocess.PIPE,
            text=True,
        )
        greeting = next((line for line in self.process.stdout if "http://" in line), "")
        assert greeting, "The server did not start."
        self.url = greeting.split()[-1]

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
