"""Short cuts for tests that work through a desk."""

import time
from dataclasses import replace

from dashboard.desk import Desk
from dashboard.office import Office
from dashboard.runs.settings import SolveSettings
from solver.model.shop import HOUR

QUICK = SolveSettings(algorithm="nsga2", generations=10, threads=1)
ENDLESS = SolveSettings(time_limit=3600, threads=1, max_plans=50)


def wait_for_search(desk):
    if search := desk.search:
        assert search.over.wait(300)
    desk.sync()
    return desk


def solve_now(desk, settings=QUICK, focus=False):
    """Solve the desk's shop, repeatably, and wait for the plans."""
    desk.set_settings(settings)
    desk.start_solve(focus)
    wait_for_search(desk)
    assert desk.state.mishap == ""
    return desk


def with_due(desk, hours, job=0):
    """The desk's shop with one due date moved."""
    jobs = list(desk.shop.jobs)
    jobs[job] = replace(jobs[job], due=hours * HOUR)
    return replace(desk.shop, jobs=tuple(jobs))


def set_due(desk, hours):
    desk.save_shop(with_due(desk, hours), f"Due at {hours}")


def due(view):
    return view.shop.jobs[0].due // HOUR


def after_restart(desk):
    """The same scenario, as a new server would find it."""
    return Desk(Office(desk.office.workspace.folder), desk.scenario_id)


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def times(plan):
    arrays = (plan.machine, plan.setup_start, plan.start, plan.end, plan.sequence)
    return [array.tolist() for array in arrays]
