"""The server is killed in the middle of its writes."""

import itertools
import sys
import threading
import time

from dashboard.desk import Desk
from dashboard.office import Office, open_office
from dashboard.workspace.checkpoints import NOTHING_SAVED
from solver.model.verify import verify
from tests.dashboard.desks import ENDLESS, due, set_due, solve_now, wait_until
from tests.dashboard.server import LAUNCH, Server

BUSY_SERVER = "from tests.dashboard.test_crash import work_meanwhile; work_meanwhile({solve}); " + LAUNCH


def work_meanwhile(solve):
    """Runs inside the server: edits without a pause, and prints each edit once it is saved."""

    def has_checkpoint(desk):
        with desk.office.workspace.transaction() as connection:
            return connection.execute("SELECT 1 FROM searches WHERE checkpoint IS NOT NULL").fetchone()

    def work():
        desk = Desk(open_office())
        desk.office.runner.cores = int(solve)  # with none, the search never gets as far as a plan
        desk.set_settings(ENDLESS)
        desk.start_solve()
        wait_until(lambda: not solve or has_checkpoint(desk))
        for hours in itertools.count(due(desk) + 1):
            set_due(desk, hours)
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


def test_a_killed_server_loses_no_edit_or_run_and_keeps_the_last_checkpoint(desk):
    folder = desk.office.workspace.folder
    set_due(desk, 100)
    finished = solve_now(desk).run_id

    last = kill_while_writing(folder, solve=False)
    desk = Desk(Office(folder))
    assert due(desk) in (last, last + 1)
    assert (desk.run_id, desk.state.mishap) == (finished, NOTHING_SAVED)

    last = kill_while_writing(folder, solve=True)
    desk = Desk(Office(folder))
    assert due(desk) in (last, last + 1)
    assert desk.run.interrupted
    assert all(verify(plan) == [] for plan in desk.result.plans)
    desk.undo()
    assert desk.run_id == finished
    assert not list(folder.glob("search-*"))
