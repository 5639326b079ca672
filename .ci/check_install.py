"""Check an installed copy of Shopfront from an empty folder: `python .ci/check_install.py VENV`.

The Python that runs this needs Playwright; the one in VENV needs only Shopfront.
"""

import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

SHOP = "job,operation,Saw,Mill\nA,1,2,\nA,2,,3\nB,1,1,4\n"


def check_commands(shopfront: Path, folder: Path) -> None:
    (folder / "operations.csv").write_text(SHOP)
    subprocess.run([shopfront, "check", "operations.csv"], cwd=folder, check=True)
    solve = [shopfront, "solve", "operations.csv", "--out", "out", "--generations", "5"]
    subprocess.run(solve, cwd=folder, check=True)
    written = sorted(path.name for path in (folder / "out").iterdir())
    assert written == ["gantt.html", "pareto.csv", "schedule.csv"], written
    assert (folder / "out/pareto.csv").read_text().splitlines()[1].startswith("1,5,")


def check_dashboard(shopfront: Path, folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [shopfront, "--no-browser", "--port", str(port), "--workspace", "workspace"]
    with subprocess.Popen(command, cwd=folder) as server, sync_playwright() as playwright:
        try:
            wait_for_port(port, server)
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(f"http://127.0.0.1:{port}")
            expect(page.get_by_text("10 jobs, 35 operations and 8 machines")).to_be_visible(timeout=60_000)
            expect(page.get_by_test_id("stDataFrame").first).to_be_visible(timeout=30_000)
            expect(page.get_by_test_id("stException")).to_have_count(0)
        finally:
            server.terminate()


def wait_for_port(port: int, server: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    raise SystemExit("The dashboard did not start.")


if __name__ == "__main__":
    command = Path(sys.argv[1]).resolve() / "bin" / "shopfront"
    with tempfile.TemporaryDirectory() as elsewhere:
        check_commands(command, Path(elsewhere))
        check_dashboard(command, Path(elsewhere))
    print("The installed copy works.")
