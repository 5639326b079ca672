"""The server is killed in the middle of its writes."""

import itertools
import sys
import threading
import time

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import Services, open_services
from dashboard.workspace.checkpoints import NOTHING_SAVED
from solver.model.checks.verify import verify
from tests.dashboard.live_server import LAUNCH, Server
from tests.dashboard.scenarios import ENDLESS, due, set_due, solve_now, wait_until

BUSY_SERVER = "from tests.dashboard.runs.test_crash import work_meanwhile; work_meanwhile({solve}); " + LAUNCH


def work_meanwhile(solve):
    """Runs inside the server: edits without a pause, and prints each edit once it is saved."""

    def has_checkpoint(scenario):
        with scenario.services.workspace.transaction() as connection:
            return connection.execute("SELECT 1 FROM searches WHERE checkpoint IS NOT NULL").fetchone()

    def work():
        scenario = OpenScenario(open_services())
        scenario.services.runner.cores = int(solve)  # with none, the search never gets as far as a plan
        scenario.set_settings(ENDLESS)
        scenario.start_solve()
        wait_until(lambda: not solve or has_checkpoint(scenario))
        for hours in itertools.count(due(scenario) + 1):
            set_due(scenario, hours)
            sys.stdout.write(f"saved {hours}\n")
            sys.stdout.flush()

    threading.Thread(target=work, daemon=True).start()


def kill_while_writing(folder, *, solve):
    """Return the last edit that the server reported as saved."""
    with Server(folder, script=BUSY_SERVER.format(solve=solve)) as server:
        reports = (int(line.split()[1]) for line in server.process.stdout if line.startswith("saved"))
        saved = list(itertools.islice(reports, 3))
        journal = folder / "workspace.sqlite3-journal"
        deadline = time.monotonic() + 60
        while not journal.exists():  # it is there only during a write
            assert time.monotonic() < deadline
        server.process.kill()
        return max(*saved, *reports)


def test_a_killed_server_loses_no_edit_or_run_and_keeps_the_last_checkpoint(scenario):
    folder = scenario.services.workspace.folder
    set_due(scenario, 100)
    finished = solve_now(scenario).run_id

    last = kill_while_writing(folder, solve=False)
    scenario = OpenScenario(Services(folder))
    assert due(scenario) in (last, last + 1)
    assert (scenario.run_id, scenario.state.mishap) == (finished, NOTHING_SAVED)

    last = kill_while_writing(folder, solve=True)
    scenario = OpenScenario(Services(folder))
    assert due(scenario) in (last, last + 1)
    assert scenario.run.interrupted
    assert all(verify(plan) == [] for plan in scenario.result.plans)
    scenario.undo()
    assert scenario.run_id == finished
    assert not list(folder.glob("search-*"))
