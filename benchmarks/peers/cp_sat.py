"""PyJobShop on OR-Tools CP-SAT."""

from itertools import pairwise

from pyjobshop import Model, SolveStatus

from benchmarks.bench import verified
from solver import Plan, Shop
from solver.model.measure import make_plan

WORKERS_A_CORE = 2  # the best of 1, 2 and 4 on two cores: more workers bring more kinds of search
FAR_OFF = 10**7  # a due date for the jobs that have none, since PyJobShop wants one for each


def cp_sat(shop: Shop, objective: str, seconds: float, cores: int, seed: int) -> Plan | None:
    """The best plan for "makespan" or "total_tardiness", if one is found. Times must be whole units."""
    unit, model = shop.unit_seconds, Model()
    machines = {machine.name: model.add_machine() for machine in shop.machines}
    for job in shop.jobs:
        due = FAR_OFF if job.due is None else job.due // unit
        order = model.add_job(release_date=job.release // unit, due_date=due)
        tasks = [model.add_task(order) for _ in job.operations]
        for task, operation in zip(tasks, job.operations, strict=True):
            for option in operation.options:
                model.add_mode(task, machines[option.machine], job.run_time(option) // unit)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    model.set_objective(**{f"weight_{objective}": 1})
    workers = WORKERS_A_CORE * cores
    result = model.solve(time_limit=seconds, display=False, num_workers=workers, random_seed=seed)
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    machine, start, end = zip(
        *((t.resources[0], t.start * unit, t.end * unit) for t in result.best.tasks), strict=True
    )
    return verified(make_plan(shop, machine, start, start, end))
