"""Short cuts for tests that work through a scenario."""

import time
from dataclasses import replace

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import Services
from dashboard.workspace.settings import SolveSettings
from solver.model.shop import HOUR

QUICK = SolveSettings(algorithm="nsga2", generations=10, threads=1)
ENDLESS = SolveSettings(time_limit=3600, threads=1, max_plans=50)


def wait_for_search(scenario):
    if search := scenario.search:
        assert search.over.wait(300)
    scenario.sync()
    return scenario


def solve_now(scenario, settings=QUICK, focus=False):
    """Solve the scenario's shop, repeatably, and wait for the plans."""
    scenario.set_settings(settings)
    scenario.start_solve(focus)
    wait_for_search(scenario)
    assert scenario.state.mishap == ""
    return scenario


def with_due(scenario, hours, job=0):
    """The scenario's shop with one due date moved."""
    jobs = list(scenario.shop.jobs)
    jobs[job] = replace(jobs[job], due=hours * HOUR)
    return replace(scenario.shop, jobs=tuple(jobs))


def set_due(scenario, hours):
    scenario.save_shop(with_due(scenario, hours), f"Due at {hours}")


def due(view):
    return view.shop.jobs[0].due // HOUR


def after_restart(scenario):
    """The same scenario, as a new server would find it."""
    return OpenScenario(Services(scenario.services.workspace.folder), scenario.id)


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def times(plan):
    arrays = (plan.machine, plan.setup_start, plan.start, plan.end, plan.sequence)
    return [array.tolist() for array in arrays]
