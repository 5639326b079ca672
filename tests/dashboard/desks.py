"""Short cuts for tests that work through a desk."""

from dashboard.runs.settings import SolveSettings

QUICK = SolveSettings(algorithm="nsga2", generations=10, threads=1)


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
